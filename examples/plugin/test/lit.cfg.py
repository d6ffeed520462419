# flake8: noqa: F821 (lit provides `config` and `lit_config`)
import os
import shlex

import lit.formats

plugin = lit_config.params["plugin"]

config.name = "RepeatedSends"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".lfk"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = os.path.join(os.path.dirname(plugin), "test")
config.environment["PATH"] = lit_config.params["tools"] + os.pathsep + os.environ["PATH"]
config.substitutions.append(("%plugin", shlex.quote(plugin)))
