import doctest
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import takt


def test_one_version(command, root):
    assert command("--version") == f"takt v{takt.__version__}\n"
    assert f'const release = "{takt.__version__}"' in (root / "internal/cli/root.go").read_text()


def test_wheel_is_typed_and_tagged_for_a_platform():
    assert re.search(r"^Tag: py3-none-(?!any)", metadata.distribution("takt").read_text("WHEEL"), re.MULTILINE)
    assert Path(takt.__file__).with_name("py.typed").exists()


def test_without_pandas(tmp_path):
    package = Path(takt.__file__).parent
    for folder in (package, package.with_name(f"takt-{takt.__version__}.dist-info")):
        (tmp_path / folder.name).symlink_to(folder)
    script = "import takt; result = takt.solve([{'duration': 0.5}]); print(result.value); result.to_pandas()"
    # With -S, Python sees only its own library and the current folder.
    done = subprocess.run([sys.executable, "-ES", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "0.5\n"
    assert done.stderr.endswith("to_pandas() needs pandas: pip install pandas\n")


@pytest.mark.parametrize("page", ["python.md", "install.md"])
def test_examples_in_the_manual(page, root, monkeypatch):
    monkeypatch.chdir(root)
    text = (root / "docs" / page).read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed
