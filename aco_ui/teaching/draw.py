"""What the Draw page says, and the K that a drawing suggests."""

from __future__ import annotations

from aco_core.preparation.k_choice import Candidate

TITLE = "Draw your own data"
INVITATION = (
    "Hold the mouse or a finger down to spray points. We suggest how many groups you drew (K), and "
    "the ants look for them. Can you draw groups that fool the ants?"
)
MOST_POINTS = 3000


def suggested_k(best: Candidate) -> int:
    # Stripes and rings keep their gap only in many pieces. Whoever drew two of them means two.
    return best.islands if 1 < best.islands <= best.k / 2 else best.k


def about_k(best: Candidate) -> str:
    k = suggested_k(best)
    if best.islands == 1:
        return f"Your drawing has no clear gap, so K = {k} only cuts it into slices."
    return f"Your drawing suggests K = {k}. The ants seek round groups, and cut up long ones."
