"""Models of version 1 did not store their features' names. These are their columns, in order."""

_OF_EDIT = """
    operation new cost size old before after line_leader bracket to_error lines_to_error to_fault
    lines_to_fault gap_left gap_right odd_left odd_right next_indent over_anchor misfit count
    count_before defined old_left new_left new_right new_count length likeness doubled taken given
    splices typed left_of right_of quote_share inside_balance line_committed old_committed
    new_committed
""".split()
_REST = """
    edits insertions deletions readings cost spread invents needless dropped_layout all_taken
    fitness lines_spread stops_left message error_token before_error tokens imbalance runs
    brackets nearby stray_closers too_shallow uneven imbalance_left pair_size pair_items
    pair_lines score bracket_score both_scores rank extra_edits extra_cost first_odds second_share
    first_score rivals
""".split()
FEATURES = [f"{edit}_{name}" for edit in ("first", "last") for name in _OF_EDIT] + _REST
