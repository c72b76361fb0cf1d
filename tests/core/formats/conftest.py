import pytest

from core.errors import InputError
from core.formats import read_school


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file with that ending. `read.warnings` holds the last remarks."""

    def read(ending, content):
        path = tmp_path / f"school{ending}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        read.warnings = []
        return read_school(path, warnings=read.warnings)

    return read


@pytest.fixture
def refusal(read, tmp_path):
    """The message for a bad file, a fault a line, less the file's name that each starts with."""

    def refusal(ending, content):
        with pytest.raises(InputError) as caught:
            read(ending, content)
        assert {fault.file for fault in caught.value.faults} == {str(tmp_path / f"school{ending}")}
        return "\n".join(str(fault._replace(file="")) for fault in caught.value.faults)

    return refusal
