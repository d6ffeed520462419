"""Builds the programs that race each other in a row."""

import os
import subprocess
import sys
from pathlib import Path

from rows import ONE_RANK, Row, contender

HERE = Path(__file__).resolve().parent
SOURCES = {
    "C++": "forkjoin.cpp",
    "oneTBB": "forkjoin.cpp",
    "Rayon": "rayon.rs",
    "Go": "channels.go",
    "MPI": "pingpong.cpp",
}
WORKER_VARIABLES = ("WORKERS", "LAMFORK_WORKERS", "GOMAXPROCS", "RAYON_NUM_THREADS")
# Only shared memory and the loopback interface are used.
MPIRUN = "mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"


def build_rayon(source: Path, binary: Path) -> None:
    (binary.parent / "Cargo.toml").write_text(
        f'[package]\nname = "peer"\nversion = "0.0.0"\nedition = "2021"\n[[bin]]\nname = "peer"\npath = "{source}"\n'
        '[dependencies]\nrayon = "1"\n[profile.release]\nlto = true\n'
    )
    debian = ["source.crates-io.replace-with='debian'", "source.debian.directory='/usr/share/cargo/registry'"]
    command = ["cargo", "build", "-q", "--release", "--offline", *(f"--config={line}" for line in debian)]
    subprocess.run(command, cwd=binary.parent, env=os.environ | {"RUSTFLAGS": "-C target-cpu=native"}, check=True)
    (binary.parent / "target/release/peer").replace(binary)


def build_peer(name: str, folder: Path) -> Path:
    binary, source = folder / name, HERE / "peers" / SOURCES[name]
    if binary.exists() and binary.stat().st_mtime > source.stat().st_mtime:
        return binary
    try:
        if name == "Rayon":
            build_rayon(source, binary)
        elif name == "Go":
            subprocess.run(["go", "build", "-o", binary, source], check=True)
        elif name == "MPI":
            subprocess.run(["mpicxx", "-O2", source, "-o", binary], check=True)
        else:
            # lamfork never contracts floating-point operations, and the answers have to agree.
            flags = ["-std=c++20", "-O3", "-march=native", "-ffp-contract=off", "-lmimalloc"]
            flags += ["-DUSE_TBB", "-ltbb"] if name == "oneTBB" else []
            subprocess.run(["clang++-22", source, "-o", binary, *flags], check=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(f"cannot build the {name} peer; try `utils/install-packages.sh utils/benchmarks/packages.txt`")
    return binary


def commands_of(row: Row, compiler: str, folder: Path) -> dict[str, list[str]]:
    """Builds everything that `row` needs, and gives each contender's command."""
    binary = folder / f"lamfork-{row.program}"
    options = ["--cpu=native", *(["--mpi"] if row.ranks else [])]
    subprocess.run([compiler, "build", HERE / "programs" / f"{row.program}.lfk", "-o", binary, *options], check=True)

    def command(words: list[str], fused: bool = True, ranks: int = row.ranks) -> list[str]:
        workers = [f"{name}={row.workers}" for name in WORKER_VARIABLES]
        launcher = [*MPIRUN.split(), "-n", str(ranks)] if ranks else []
        return ["env", *workers, f"LAMFORK_FUSE={int(fused)}", *launcher, *words, *row.args.split()]

    commands = {contender(fused): command([str(binary)], fused) for fused in row.fusion}
    for peer in row.peers:
        if peer == ONE_RANK:
            commands[peer] = command([str(binary)], ranks=1)
        else:
            commands[peer] = command([str(build_peer(peer, folder)), row.program])
    return commands
