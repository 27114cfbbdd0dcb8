import pytest

from soffit.names import find_name, near_miss_message, near_misses, spellings

SAME = [
    ("ULS1", "uls1"), ("ULS1", "ULS 1"), ("ULS1", " ULS\u00a01\u200b"), ("1", "01"), ("1", "1.0"), ("ULS1", "ULS01"),
    ("ULS1", "\uff35\uff2c\uff33\uff11"), ("Sn\u00f6", "sno\u0308"), ("A-B", "a \u2013 b"), ("A1'", "A1\u2019"),
    ("0", "00"),
]  # fmt: skip
ALIKE = [
    ("ULS1", "ULS-1"), ("ULS-1", "ULS_1"), ("ULS1", "uls_01"), ("ULS1", "ULS(1)"), ("ULS1", "ULS1."), ("C1", "\u04211"),
    ("A", "\u0391"), ("ULS10", "ULS1O"), ("C01", "CO1"), ("ULS1", "ulsl"), ("LC 1", "LC I"), ("1.5G", "1,5G"),
    ("Sn\u00f6", "Sno"), ("1-2", "1_2"),
]  # fmt: skip
DIFFERENT = [
    ("ULS1", "ULS2"), ("1-2", "12"), ("1-12", "11-2"), ("A1", "A1'"), ("W+x", "W-x"), ("T", "T-"), ("X", "-X"),
    ("1", "10"),
    ("1.05G", "1.5G"), ("1.1", "1.10"), ("C1", "CO1"), ("I", "1"), ("I", "L"), ("L1", "11"), ("A", "\u00c4"),
    ("a", "\u03b1"), ("\u6881", "\u67f1"), ("100", "1000"), ("A-B", "B-A"),
]  # fmt: skip


@pytest.mark.parametrize(("first", "second"), SAME)
def test_spellings_of_one_name_are_shown_as_the_first(first, second):
    assert spellings([first, second]) == {first: first, second: first}
    assert find_name(second, ["other", first]) == first
    assert not near_misses([first, second])


@pytest.mark.parametrize(("first", "second"), ALIKE)
def test_names_that_look_alike_are_near_misses(first, second):
    assert near_misses([first, "other", second]) == {second: first}
    assert find_name(second, [first]) is None


@pytest.mark.parametrize(("first", "second"), DIFFERENT)
def test_plainly_different_names_stay_apart(first, second):
    assert spellings([first, second]) == {first: first, second: second}
    assert not near_misses([first, second])


def test_the_message_names_a_letter_that_cannot_be_told_by_eye():
    assert "in B7, but is spelt differently (\u0421 is the cyrillic capital letter es)" in near_miss_message(
        "\u04211", "C1", "B7"
    )
