"""Files that come with Portante: the examples, and the IDS."""

from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

_IN_WHEEL = Path(__file__).with_name("bundled")
_IN_CHECKOUT = Path(__file__).parents[1] / "examples"


@dataclass(frozen=True)
class Example:
    folder: Path

    @property
    def title(self) -> str:
        """The heading of its README."""
        readme = self.folder / "README.md"
        heading = readme.read_text(encoding="utf-8").partition("\n")[0] if readme.exists() else self.folder.name
        return heading.lstrip("# ")

    @property
    def files(self) -> list[Path]:
        return sorted(path for path in self.folder.iterdir() if path.is_file() and path.suffix != ".py")


def modelling_requirements() -> bytes:
    """The Information Delivery Specification that tells a modeller what Portante needs."""
    return (files("ifc_adapters") / "portante.ids").read_bytes()


def bundled_examples() -> dict[str, Example]:
    root = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT
    folders = sorted(model.parent for model in root.glob("*/model.ifc"))
    return {folder.name: Example(folder) for folder in folders if (folder / "brief.yaml").exists()}
