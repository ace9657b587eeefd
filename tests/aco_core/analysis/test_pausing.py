import traceback

from aco_core import analyse
from aco_core.pausing import taking_turns
from aco_core.results.cards import cards
from benchmarks.generated_tables import planted


def test_an_analysis_is_never_paused_inside_a_cached_property():
    """In Python 3.11 its lock is the class's, so one paused visitor would stop all others."""
    pauses = []

    def pause():
        names = [frame.f_code.co_qualname for frame, _ in traceback.walk_stack(None)]
        pauses.append("cached_property.__get__" in names)

    with taking_turns(lambda: True, pause):
        cards(analyse(planted("scattered", 1, most_groups=4)[0], threads=1))
    assert len(pauses) > 100 and not any(pauses)
