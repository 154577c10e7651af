def pytest_collectstart(collector):
    """Have nbval compare an output's plain text alone: a figure's HTML holds its pixels."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
