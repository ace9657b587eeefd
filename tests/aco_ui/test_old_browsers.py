"""What we send keeps to the browsers that docs/hosting.md names. The tests' own is much newer."""

import re

from aco_ui.paths import WEB

TOO_NEW = {
    "CSS": r"@scope|@starting-style|light-dark\(|(rgb|hsl|lab|lch)\(from |\d(r?lh|cap|rex|rch)\b",
    "built-ins": r"\b(URL\.(canParse|parse)|(Object|Map)\.groupBy|Array\.fromAsync|Iterator\."
    r"|Promise\.(withResolvers|try)|AbortSignal\.any|RegExp\.escape|requestIdleCallback)",
    "methods": r"\.(checkVisibility|showPopover|union|intersection|difference|isSubsetOf)\(",
    "iterator helpers": r"\.(keys|values|entries)\(\)\s*\.(?!next)\w+\(",
    "a canvas's reset": r"(?<!if \(pen\.reset\) )\b(pen|context)\.reset\(",
}


def nested_rules(css):
    """Those within another rule. Within an at-rule, such as @media, they have always worked."""
    open_blocks = []
    for head, mark in re.findall(r"([^{};]*)([{};])", re.sub(r"(?s)/\*.*?\*/", "", css)):
        if mark == "{":
            if not all(outer.startswith("@") for outer in open_blocks):
                yield head.strip()
            open_blocks.append(head.strip())
        elif mark == "}":
            open_blocks.pop()


def test_nothing_that_we_send_needs_a_browser_newer_than_safari_16_4():
    assert list(nested_rules("@media print { a { top: 0; b { top: 0 } } c { top: 0 } }")) == ["b"]
    found = []
    for path in WEB.rglob("*.*"):
        source = path.read_text(encoding="utf-8")
        if path.suffix == ".css":
            found += [(path.name, rule) for rule in nested_rules(source)]
        found += [(path.name, kind) for kind, use in TOO_NEW.items() if re.search(use, source)]
    assert not found
