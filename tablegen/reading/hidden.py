"""Which elements of an HTML page are hidden, by its own style sheets and attributes. Nothing is fetched."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

# Transcribers and e-books mark the page numbers of the original in these ways. They are no part of any table.
_PAGE_NUMBERS = ".pagenum, .pageno, .pagebreak, .page-number, [role=doc-pagebreak]"
_IS_A_PAGE_NUMBER = cssselect2.compile_selector_list(_PAGE_NUMBERS)
_DEFAULT_STYLE = f"[hidden] {{ display: none }} {_PAGE_NUMBERS} {{ display: none !important }}"
_SCREEN_MEDIA = {"", "all", "screen", "only screen"}

Declaration = tuple[str, str, bool]  # The property, its value, and whether it is important.


class HiddenElements:
    """`removed` elements take up no room. `invisible` ones keep their place, as an empty cell does.

    `page_numbers` are those of the removed elements that mark a new page of the original.
    """

    def __init__(self, root: Element) -> None:
        self.removed: set[Element] = set()
        self.invisible: set[Element] = set()
        self.page_numbers: set[Element] = set()
        sheets = [style.text or "" for style in root.iter("style") if _is_for_screen(style.get("media", ""))]
        matcher = cssselect2.Matcher()
        for sheet in (_DEFAULT_STYLE, *sheets):
            _add_rules(matcher, tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True))
        for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
            style, element = _style_of(wrapper, matcher), wrapper.etree_element
            is_inside_invisible = wrapper.parent is not None and wrapper.parent.etree_element in self.invisible
            visibility = style.get("visibility", "hidden" if is_inside_invisible else "visible")
            if style.get("display") == "none":
                self.removed.add(element)
                if any(selector.test(wrapper) for selector in _IS_A_PAGE_NUMBER):
                    self.page_numbers.add(element)
            elif visibility in ("hidden", "collapse"):
                self.invisible.add(element)


def _is_for_screen(media: str) -> bool:
    """A query with a condition, such as a narrow window, is taken not to apply."""
    return any(" ".join(query.lower().split()) in _SCREEN_MEDIA for query in media.split(","))


def _add_rules(matcher: Any, rules: Iterable[Any]) -> None:
    for rule in rules:
        if rule.type == "qualified-rule" and (declarations := list(_declarations(rule.content))):
            # A browser also skips a rule that it cannot parse. For some, as :nth-child(2n+), cssselect2 has no error.
            with suppress(cssselect2.SelectorError, AttributeError, StopIteration):
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, declarations)
        elif (
            rule.type == "at-rule"
            and rule.lower_at_keyword == "media"
            and _is_for_screen(tinycss2.serialize(rule.prelude))
        ):
            _add_rules(matcher, tinycss2.parse_rule_list(rule.content or [], skip_comments=True, skip_whitespace=True))


def _declarations(block: Any) -> Iterator[Declaration]:
    """Only the two properties that can hide text."""
    for item in tinycss2.parse_blocks_contents(block, skip_comments=True, skip_whitespace=True):
        if item.type == "declaration" and item.lower_name in ("display", "visibility"):
            yield item.lower_name, tinycss2.serialize(item.value).strip().lower(), item.important


def _style_of(wrapper: Any, matcher: Any) -> dict[str, str]:
    """The cascade. The matcher sorts rules by specificity; the element's own style and important ones come last."""
    declarations = [
        declaration
        for _, _, pseudo_element, matched in matcher.match(wrapper)
        if pseudo_element is None
        for declaration in matched
    ]
    if own_style := wrapper.etree_element.get("style"):
        declarations += _declarations(own_style)
    return {name: value for name, value, _ in sorted(declarations, key=lambda declaration: declaration[2])}
