"""A report in headless Chromium."""

import re
import shutil
from contextlib import contextmanager

import pytest

_POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")


@contextmanager
def chromium():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        pytest.skip("there is no chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


class Opened:
    """The page at 1280 × 900, with all that went wrong and all that it asked for while loading."""

    def __init__(self, browser, path):
        self.errors, self.requests = [], []
        self.page = browser.new_page(viewport={"width": 1280, "height": 900})
        self.page.on("console", lambda message: self.errors.append(message.text))
        self.page.on("pageerror", self.errors.append)
        self.page.on("dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss()))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(path.as_uri())

    def rows(self, table):
        script = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
        return self.page.eval_on_selector_all(f"{table} tbody tr", script)

    def unfold(self):
        self.page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")

    def broken_figures(self):
        script = "images => images.filter(i => !i.complete || !i.naturalWidth).map(i => i.alt)"
        return self.page.eval_on_selector_all("img", script)

    def too_wide(self):
        """The text of whatever scrolls or spills sideways: the page itself, or a table in it."""
        script = (
            "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent.slice(0, 99))"
        )
        return self.page.eval_on_selector_all("html, .scroll, th, td", script)


def number(text):
    """The first number of a cell, however the report writes it."""
    word = text.split()[0].translate(_POWERS).replace("∞", "inf")
    return float(re.sub("×10", "e", word))
