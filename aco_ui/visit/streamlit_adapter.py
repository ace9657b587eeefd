"""All that we use of Streamlit's internals, which any release may change.

tests/aco_ui/test_streamlit_adapter.py says which one did. At run time a function that fails logs
that once and returns None, and its caller does without.
"""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import streamlit

_Arguments = ParamSpec("_Arguments")
_Outcome = TypeVar("_Outcome")
_Function = Callable[_Arguments, _Outcome]

STAND_IN = "stand-in "
"""Starts the name of a session whose own id could not be had."""
_reported: set[str] = set()


def _if_it_fails(
    consequence: str,
) -> Callable[[_Function[_Arguments, _Outcome]], _Function[_Arguments, _Outcome | None]]:
    def guard(function: _Function[_Arguments, _Outcome]) -> _Function[_Arguments, _Outcome | None]:
        @wraps(function)
        def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Outcome | None:
            try:
                return function(*args, **kwargs)
            except Exception:
                if function.__name__ not in _reported:
                    _reported.add(function.__name__)
                    logging.getLogger(__name__).exception(
                        "%s does not work with Streamlit %s, so %s.",
                        function.__name__,
                        streamlit.__version__,
                        consequence,
                    )
                return None

        return guarded

    return guard


def _runtime() -> Any:
    from streamlit import runtime

    return runtime.get_instance()


def _script_context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


@_if_it_fails("the work of a closed tab goes on until its visit expires")
def session_id() -> str:
    """Of the script that is running."""
    return str(_script_context().session_id)


@_if_it_fails("the work of a closed tab goes on until its visit expires")
def is_connected(session: str) -> bool | None:
    if session.startswith(STAND_IN):
        return None
    return bool(_runtime().is_active_session(session))


@_if_it_fails("Back and Forward bring back the run that an earlier address names")
def is_back_or_forward() -> bool:
    """Whether one of those buttons asked for the script that is running."""
    return bool(_script_context().is_history_navigation)


@_if_it_fails("what a closed tab showed stays in memory for longer")
def close_session(session: str) -> None:
    """From any thread. A session that has connected again meanwhile is left open."""
    runtime = _runtime()
    loop, is_active, close = (
        runtime.stopped.get_loop(),
        runtime.is_active_session,
        runtime.close_session,
    )
    if not loop.is_closed():
        loop.call_soon_threadsafe(lambda: is_active(session) or close(session))


@_if_it_fails("a page is drawn anew after any lost connection")
def reconnection_seconds() -> float:
    """How long Streamlit keeps a disconnected session."""
    return float(streamlit.get_option("server.disconnectedSessionTTL"))


@_if_it_fails("a second copy of each upload stays in memory until its tab is closed")
def drop_upload(file_id: str) -> None:
    context = _script_context()
    context.uploaded_file_mgr.remove_file(context.session_id, file_id)


@_if_it_fails("an upload of over 1 MB passes through a temporary file")
def keep_uploads_in_memory() -> None:
    from starlette.formparsers import MultiPartParser

    largest = 2 * streamlit.get_option("server.maxUploadSize") * 2**20
    MultiPartParser.spool_max_size = max(MultiPartParser.spool_max_size, largest)


@_if_it_fails("Streamlit may ask an outside service for this machine's address")
def forgo_address_lookups() -> None:
    """It would, for its greeting and for each page that connects from another origin."""
    from streamlit import net_util

    for name in ("get_external_ip", "get_internal_ip"):
        getattr(net_util, name)  # one that was renamed must fail here
        setattr(net_util, name, lambda: None)


def served_at(component_name: str) -> str:
    """Where the folder of a declared component is served, relative to any page."""
    return f"component/{component_name}/"
