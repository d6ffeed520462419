"""Builds the programs that race each other in a row."""

import os
import subprocess
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

from rows import ONE_RANK, Row

HERE = Path(__file__).resolve().parent
WORKER_VARIABLES = ("WORKERS", "LAMFORK_WORKERS", "GOMAXPROCS", "RAYON_NUM_THREADS")
# Only shared memory and the loopback interface are used.
MPIRUN = "mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"


def source_of(peer: str, row: Row) -> Path:
    if row.part == "library":
        name = "library.rs" if peer == "Rayon" else "library.cpp"
    elif row.part == "groups" and peer.startswith("MPI"):
        name = "groups.cpp"
    elif row.part in ("problems", "groups"):
        name = "classic.cpp"
    else:
        name = {"Rayon": "rayon.rs", "Go": "channels.go", "MPI": "pingpong.cpp"}.get(peer, "forkjoin.cpp")
    return HERE / "peers" / name


def build_rayon(source: Path, binary: Path) -> None:
    (binary.parent / "Cargo.toml").write_text(
        f'[package]\nname = "peer"\nversion = "0.0.0"\nedition = "2021"\n[[bin]]\nname = "peer"\npath = "{source}"\n'
        '[dependencies]\nrayon = "1"\n[profile.release]\nlto = true\n'
    )
    debian = ["source.crates-io.replace-with='debian'", "source.debian.directory='/usr/share/cargo/registry'"]
    command = ["cargo", "build", "-q", "--release", "--offline", *(f"--config={line}" for line in debian)]
    # mimalloc takes the place of malloc, as in C++.
    flags = "-C target-cpu=native -C link-arg=-Wl,--no-as-needed,-lmimalloc"
    subprocess.run(command, cwd=binary.parent, env=os.environ | {"RUSTFLAGS": flags}, check=True)
    (binary.parent / "target/release/peer").replace(binary)


def build_peer(peer: str, source: Path, folder: Path) -> Path:
    binary = folder / f"{source.stem}-{peer.replace(', ', '-')}"
    if binary.exists() and binary.stat().st_mtime > source.stat().st_mtime:
        return binary
    try:
        if peer == "Rayon":
            build_rayon(source, binary)
        elif peer == "Go":
            subprocess.run(["go", "build", "-o", binary, source], check=True)
        else:
            # lamfork never contracts floating-point operations, and the answers have to agree.
            flags = ["-std=c++20", "-O3", "-march=native", "-ffp-contract=off", "-Wl,--no-as-needed", "-lmimalloc"]
            flags += ["-DUSE_TBB", "-ltbb"] if peer.startswith("oneTBB") else []
            compiler = "clang++-22" if "clang" in peer else "g++"
            command = ["env", f"OMPI_CXX={compiler}", "mpicxx"] if peer.startswith("MPI") else [compiler]
            subprocess.run([*command, source, "-o", binary, *flags], check=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(f"cannot build the peer {peer}; try `utils/install-packages.sh utils/benchmarks/packages.txt`")
    return binary


@cache
def build_program(program: str, mpi: bool, compiler: str, folder: Path) -> Path:
    binary = folder / f"lamfork-{program}{'-mpi' if mpi else ''}"
    options = ["--cpu=native", *(["--mpi"] if mpi else [])]
    subprocess.run([compiler, "build", HERE / "programs" / f"{program}.lfk", "-o", binary, *options], check=True)
    return binary


def launch(row: Row, words: list[str], *settings: str) -> list[str]:
    workers = [f"{name}={row.workers}" for name in WORKER_VARIABLES]
    launcher = [*MPIRUN.split(), "-n", str(row.ranks)] if row.ranks else []
    return ["env", *workers, *settings, *launcher, *words, *row.args.split()]


def own_command(row: Row, compiler: str, folder: Path) -> list[str]:
    binary = build_program(row.program, row.ranks > 0, compiler, folder)
    return launch(row, [str(binary)], f"LAMFORK_FUSE={int(row.fused)}")


def peer_command(peer: str, row: Row, compiler: str, folder: Path) -> list[str]:
    if peer == ONE_RANK:
        return own_command(replace(row, ranks=1), compiler, folder)
    if row.rival_args:
        return own_command(replace(row, args=row.rival_args), compiler, folder)
    build = peer.removesuffix(", huge pages")
    binary = build_peer(build, source_of(build, row), folder)
    words = [str(binary)] if row.part == "library" else [str(binary), row.peer_program or row.program]
    return launch(row, words, f"MIMALLOC_LARGE_OS_PAGES={int(build != peer)}")
