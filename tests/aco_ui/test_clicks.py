"""A busy browser sends a click in one message with the player's request for frames."""

import asyncio

import pytest

from benchmarks.serving import serve
from benchmarks.visitor_client import connected


async def address_after(server, page, query, button):
    async with connected(server, query, page) as client:
        await client.rerun()
        await client.rerun(fragment=True, click=button)
        await client.rerun()
        assert not client.errors
        return client.query


@pytest.mark.slow
def test_a_click_that_comes_with_a_request_for_frames_counts_once():
    with serve() as server:
        lesson = asyncio.run(address_after(server, "learn", "lesson=weights", "Next lesson"))
        preset = asyncio.run(address_after(server, "", "set=iris", "Exactly as published"))
    assert lesson == "lesson=evaporation"
    assert "align=false" in preset
