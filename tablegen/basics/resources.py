"""Where the templates and built-in specs are: inside an installed wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
TABLE_SPECS = _ROOT / "table_specs"
PUBLISHED = TABLE_SPECS / "published"
