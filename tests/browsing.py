"""Steps that the tests in a browser share."""

from pathlib import Path

import pytest

ON_A_PHONE = pytest.mark.parametrize("page", [360], indirect=True, ids=["phone"])
ON_BOTH = pytest.mark.parametrize("page", [1200, 360], indirect=True, ids=["desk", "phone"])


def downloaded(page, name):
    page.get_by_text("Download", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name=name, exact=True).click()
    download.value.save_as(download.value.suggested_filename)
    return Path(download.value.suggested_filename)
