from published.page import PAGE, render


def test_the_comparison_page_is_true_today():
    assert PAGE.read_text("utf-8") == render(), "run `make docs`"
