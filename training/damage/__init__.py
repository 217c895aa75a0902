"""Realistic mistakes, made in valid text.

The weights are percentages, set after counts of the mistakes in public commits where there are
such counts, and by judgement for the long tail. A mistake that leaves the text valid is dropped.
"""

import random
from collections.abc import Mapping
from itertools import pairwise

from tidyhook.text.splices import Splice, spliced
from training.damage import keys, marks, pasting, phrases, prose, python, yaml
from training.damage.sample import Damage, NoPlaceError, Sample

_TAIL: dict[Damage, float] = {
    marks.missing_opener: 2,
    marks.extra_closer: 2.5,
    marks.wrong_bracket: 1.5,
    marks.wrong_pair: 0.5,
    marks.swapped_marks: 0.4,
    marks.wrong_mark: 2,
    marks.doubled_token: 1.2,
    marks.missing_colon: 0.7,
    marks.missing_value: 0.8,
    marks.stray_letter: 3,
    marks.look_alike: 0.6,
    marks.foreign_word: 0.5,
    marks.misspelt_keyword: 0.3,
    prose.unclosed_string: 1.5,
    prose.unopened_string: 0.6,
    prose.mixed_quotes: 0.6,
    prose.extra_quote: 0.5,
    prose.foreign_quotes: 0.7,
    prose.inner_quotes: 1,
    prose.junk: 0.6,
    prose.junk_line: 0.8,
    prose.diff_marker: 0.7,
    phrases.mirrored_bracket: 1.2,
    phrases.closed_too_early: 0.8,
    phrases.doubled_key: 0.8,
    phrases.mark_inside_string: 0.8,
    phrases.early_quote: 0.5,
}
_JSON = _TAIL | {
    marks.missing_comma: 20,
    marks.trailing_comma: 12,
    marks.wrong_pair: 2.5,
    marks.missing_pair: 2,
    phrases.wrapped_hash: 0.7,
    phrases.mark_inside_string: 1.5,
    marks.missing_closer: 5,
    marks.mark_at_line_end: 0.7,
    marks.capital_value: 0.5,
    marks.bad_number: 0.3,
    prose.diff_marker: 2,
    prose.missing_quotes: 1,
    prose.bad_escape: 1.5,
    prose.needless_escape: 0.4,
    prose.raw_control: 3,
    prose.wrapped_string: 0.3,
    prose.comment_in_json: 0.7,
}
_CODE = _TAIL | {
    marks.missing_comma: 14,
    marks.missing_closer: 22,
    marks.missing_semicolon: 14,
    marks.extra_closer: 7,
    marks.missing_opener: 4,
    marks.missing_token: 3,
    marks.misspelt_keyword: 3,
    marks.wrong_mark: 3,
    marks.mark_at_line_end: 2,
    marks.misplaced_space: 0.7,
    marks.split_name: 0.7,
    prose.unclosed_string: 2.5,
    prose.unclosed_long_string: 0.4,
    prose.unclosed_comment: 0.8,
    prose.unmarked_comment: 1.2,
    prose.foreign_comment: 0.8,
    prose.bad_escape: 0.4,
    prose.wrapped_string: 0.3,
    prose.unopened_string: 1.5,
    phrases.missing_operator: 3,
    phrases.swapped_words: 1.5,
    phrases.wrong_keyword: 1,
    phrases.turned_comparison: 1,
    phrases.unclosed_operand: 1.5,
    phrases.unclosed_inner_call: 4,
    phrases.bare_address: 0.8,
    prose.junk_line: 1.5,
    prose.raw_control: 0.5,
    prose.inner_quotes: 2.5,
    phrases.misspelt_operator: 2.5,
    phrases.missing_call: 1,
    pasting.line_in_brackets: 0.7,
}
_BRACED = _CODE | {
    phrases.missing_plus: 4,
    phrases.missing_block_opener: 3,
    phrases.bare_condition: 1.2,
    phrases.unbalanced_condition: 4,
    phrases.unclosed_type_arguments: 1.5,
    pasting.semicolons_for_commas: 1.5,
    pasting.early_end: 1.5,
    marks.foreign_word: 1.5,
}
_SCRIPT = _BRACED | {
    marks.missing_comma: 20,
    marks.missing_closer: 16,
    marks.missing_semicolon: 0.5,
    phrases.semicolon_for_comma: 2,
    phrases.unclosed_field: 1.5,
    phrases.bare_template: 2,
    phrases.definer_on_method: 2,
}
_TAGS = {phrases.missing_closing_tag: 7, phrases.wrong_closing_tag: 5}
_SINGLE_QUOTES = {phrases.single_quoted: 1.5}
_BY_KEY: dict[Damage, float] = {
    keys.lost_mark: 30,
    keys.lost_closing_line: 15,
    keys.doubled_closing_line: 4,
    keys.extra_mark: 8,
    keys.wrong_mark: 6,
    keys.lost_space: 4,
    keys.mistyped_word: 6,
}
WEIGHTS: dict[str, Mapping[Damage, float]] = {
    "python": _CODE
    | {
        marks.missing_comma: 6,
        marks.missing_closer: 9,
        marks.missing_semicolon: 0,
        marks.extra_closer: 3,
        marks.missing_opener: 1.5,
        marks.missing_token: 1,
        marks.missing_colon: 4,
        marks.missing_value: 1.5,
        marks.foreign_word: 3,
        marks.mark_at_line_end: 5,
        marks.bad_number: 0.8,
        prose.junk: 1.5,
        prose.junk_line: 4,
        prose.unclosed_long_string: 3,
        prose.unclosed_comment: 0,
        prose.unmarked_comment: 4,
        prose.foreign_comment: 2,
        python.print_statement: 6,
        python.raise_with_comma: 3,
        python.except_with_comma: 1.5,
        python.backticks: 2,
        python.old_literal: 4,
        python.shifted_line: 10,
        python.shifted_lines: 4,
        python.tab_for_spaces: 3,
        python.empty_block: 1.5,
        python.flat_body: 2,
        python.stray_backslash: 0.7,
        python.lost_backslash: 1,
        python.space_after_backslash: 0.5,
        pasting.line_in_brackets: 1.5,
        phrases.wrapped_statement: 3,
        phrases.two_statements_on_a_line: 1,
        phrases.unclosed_field_string: 2,
        phrases.unclosed_field: 0.7,
    },
    "json": _JSON,
    "jsonc": _JSON | {marks.trailing_comma: 0, prose.comment_in_json: 0},
    "toml": _TAIL
    | {
        marks.missing_comma: 20,
        marks.missing_closer: 6,
        marks.missing_token: 2,
        marks.wrong_mark: 5,
        marks.mark_at_line_end: 3,
        marks.capital_value: 3,
        marks.bad_number: 0.4,
        prose.missing_quotes: 12,
        prose.unclosed_string: 8,
        prose.unopened_string: 3,
        prose.mixed_quotes: 4,
        prose.foreign_quotes: 3,
        prose.inner_quotes: 3,
        prose.bad_escape: 7,
        prose.short_quotes: 5,
        phrases.bad_escape_in_long_string: 2,
        phrases.wrapped_statement: 2,
        phrases.wrapped_hash: 3,
        phrases.half_an_array_header: 3,
        prose.wrapped_string: 1.5,
        prose.unclosed_long_string: 1,
        prose.unmarked_comment: 1.5,
        prose.foreign_comment: 2,
    },
    "javascript": _SCRIPT | {damage: weight / 3 for damage, weight in _TAGS.items()},
    "typescript": _SCRIPT | {marks.missing_colon: 2, phrases.arrow_for_colon: 2},
    "tsx": _SCRIPT | _TAGS | {marks.missing_colon: 2, marks.missing_token: 6},
    "java": _BRACED | _SINGLE_QUOTES | {marks.missing_comma: 6, phrases.wrong_keyword: 2},
    "go": _BRACED | _SINGLE_QUOTES | {marks.missing_semicolon: 0.5, prose.unclosed_long_string: 2},
    "rust": _BRACED
    | _SINGLE_QUOTES
    | {marks.missing_closer: 30, prose.unclosed_comment: 2, prose.inner_quotes: 6}
    | {phrases.no_turbofish: 2},
    "yaml": yaml.WEIGHTS,
    "php": _BRACED | {marks.missing_semicolon: 25, keys.lost_mark: 10, keys.extra_mark: 3},
    "lua": _CODE | {marks.missing_token: 10, marks.foreign_word: 4, keys.lost_closing_line: 12},
    "hcl": _CODE | {keys.lost_mark: 15, keys.extra_mark: 3, keys.wrong_mark: 3},
    "css": _BY_KEY
    | {marks.missing_semicolon: 20, marks.missing_colon: 4, marks.stray_letter: 3}
    | {keys.early_semicolon: 3},
    "shell": _BY_KEY | {marks.missing_token: 12, marks.misspelt_keyword: 3},
    "xml": _BY_KEY
    | {keys.lost_end_tag: 12, keys.bare_ampersand: 6, keys.other_end_tag: 8}
    | {keys.crossed_end_tags: 2, keys.mistyped_end_tag: 6},
}


def _done(damage: Damage, sample: Sample) -> list[Splice]:
    try:
        splices = sorted(damage(sample))
    except NoPlaceError:
        return []
    return splices if all(a.end <= b.start for a, b in pairwise(splices)) else []


def _nearest(damage: Damage, sample: Sample, offset: int, tries: int) -> list[Splice]:
    """A further mistake is often on a neighbouring line."""
    made = filter(None, (_done(damage, sample) for _ in range(tries)))
    return min(made, key=lambda splices: abs(splices[0].start - offset), default=[])


def damaged(
    samples: list[Sample],
    rng: random.Random,
    most: int = 1,
    weights: Mapping[Damage, float] | None = None,
    tries: int = 400,
) -> tuple[str, str, str] | None:
    """(kind of mistake, broken text, valid text), with up to `most` mistakes.

    The kind is drawn first and then a text that has a place for it, so that the weights hold.
    """
    weights = weights or WEIGHTS[samples[0].language.name]
    [damage] = rng.choices(list(weights), list(weights.values()))
    for _ in range(tries):
        sample = rng.choice(samples)
        parsed, splices = sample.parsed, _done(damage, sample)
        if not splices or not _breaks(sample, splices):
            continue
        for _ in range(rng.randrange(most)):
            [other] = (
                [damage]
                if rng.random() < 0.5
                else rng.choices(list(weights), list(weights.values()))
            )
            more = _nearest(other, sample, splices[0].start, tries=rng.choice([1, 12]))
            apart = all(a.end < b.start for a, b in pairwise(sorted([*splices, *more])))
            if more and apart and _breaks(sample, more):
                splices = sorted([*splices, *more])
        return damage.__name__, spliced(parsed.text, splices), parsed.text
    return None


def _breaks(sample: Sample, splices: list[Splice]) -> bool:
    parsed = sample.parsed
    judge = sample.language.judge(parsed.text)
    if judge:
        return judge(spliced(parsed.text, splices)) is not None
    patched = parsed.patched(splices)
    may_repeat_a_name = any("\n" in new for _, _, new in splices)
    return not patched.parses or (may_repeat_a_name and bool(sample.language.flaws(patched.text)))
