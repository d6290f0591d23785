"""The levels of the cascade and the tiers of the constraint rules: their order, and the rules of each."""

from __future__ import annotations

from dataclasses import dataclass, field

from eustime_fst.errors import near_miss
from eustime_fst.grammar.compiler.rule_files import OFF, SECTIONS, Block, Line
from eustime_fst.grammar.sources import Grammar


@dataclass
class Section:
    name: str
    line: Line
    #: Whether a header gives it the option: `all` for a level, `early` for a tier.
    has_option: bool = False
    rules: list[Block] = field(default_factory=list)


def read_sections(
    grammar: Grammar, blocks: list[Block], keyword: str, option: str, most: int
) -> list[Section]:
    """In the order of the files that first name them. A user's file cannot move a shipped one."""
    headers = [block for block in blocks if block.keyword in SECTIONS]
    shipped = {block.named()[0] for block in headers if not block.is_added}
    sections: dict[str, Section] = {}
    for block in headers:
        name, rest = block.named()
        if rest.text not in ("", option, "longest" * (keyword == "level")) or block.body:
            raise rest.error(f"expected: {keyword} NAME, or {keyword} NAME {option}")
        if name not in shipped or not block.is_added:
            sections.setdefault(name, Section(name, block.header)).has_option |= rest.text == option
        if len(sections) > most:
            raise block.header.error(f"a grammar has at most {most} {keyword}s")
    for block in headers:
        name, rest = block.named()
        if rest.text == option and not sections[name].has_option:
            grammar.mistake(rest.error(f"this would make all of the shipped {keyword} {name} {option}"))
            sections[name].has_option = True
        others = [other for other in sections if other != name and (other in shipped or name in shipped)]
        is_new = name not in shipped or sum(each.named()[0] == name for each in headers) == 1
        if is_new and (hint := near_miss(name, others, 0.88)):
            grammar.mistake(block.header.error(f"this starts a new {keyword}, {name}{hint}"), opens=True)
    for block in blocks:
        if block.keyword in ("rule", OFF):
            if block.section is None:
                raise block.header.error(f"a rule needs a {keyword} line above it, in the same file")
            sections[block.section.named()[0]].rules.append(block)
    return list(sections.values())
