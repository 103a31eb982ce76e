"""A key shows each series as it is drawn."""

from stad57.explore.board import Board
from stad57.plots import marks
from stad57.plots.style import BLUE, GREEN, ORANGE, RED


def test_a_key_follows_the_dashes_and_markers_of_its_lines():
    board = Board("A")
    ax = board.panel("A", "Title", key={"plain": ORANGE, "dashed": RED, "stems": BLUE, "later": GREEN})

    def shown(later):
        def draw():
            ax.plot([0, 1, 2], color=ORANGE)
            ax.axhline(0, color=RED)
            ax.plot([2, 1, 0], "--x", color=RED)
            marks.stems(ax, [1, 2, 3], marker="s")
            if later:
                ax.plot([1, 1, 1], ":", color=GREEN)

        picture = board.frame(draw)[0].tobytes()
        return [(line.get_linestyle(), line.get_marker()) for line in ax.get_legend().legend_handles], picture

    first = shown(False)
    assert first[0] == [("-", "None"), ("--", "x"), ("None", "s"), ("-", "None")]
    still = board._still
    assert shown(True)[0][3] == (":", "None") and shown(True)[1] != first[1]
    assert board._still is still, "only the key is painted again"
    assert shown(False) == first
