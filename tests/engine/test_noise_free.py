from soffit.governing import for_display, noise_free


def test_values_that_agree_keep_their_order_or_pass_to_the_next_value():
    rows = [(3e7 + 1e-6, 2), (3e7, 2), (3e7 + 2e-6, 1), (2.9999e7, 5)]
    assert sorted(rows, key=lambda row: noise_free(*row)) == [rows[3], rows[2], rows[0], rows[1]]


def test_an_exact_half_is_shown_one_way():
    assert {f"{for_display(412.5 + noise):.0f}" for noise in (-1e-12, 0, 1e-12)} == {"412"}
