import pytest

from hydraulics.solver.kernels import Kernel


@pytest.fixture(autouse=True)
def _interpreted(monkeypatch):
    """One large network switches the whole process to compiled kernels; no test inherits that."""
    monkeypatch.setattr(Kernel, "compiling", False)


@pytest.fixture(params=["interpreted", "compiled"])
def either_kernels(request, _interpreted):
    Kernel.compiling = request.param == "compiled"


@pytest.fixture
def inp(tmp_path):
    """Writes INP text, in which `|` may stand for a line break, and gives its path."""

    def write(text, encoding="utf-8"):
        path = tmp_path / "network.inp"
        path.write_bytes(text.replace("|", "\n").encode(encoding))
        return path

    return write
