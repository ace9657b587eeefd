"""A visitor without a browser: it speaks Streamlit's protocol as the page and the player do."""

from __future__ import annotations

import asyncio
import contextlib
import json
import time
import uuid
from collections.abc import AsyncIterator
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.serving import Server

POLL_SECONDS = 0.25


class Client:
    def __init__(self, line: Any, query: str = "", page: str = "") -> None:
        self.line, self.query, self.page = line, query, page
        self.errors: list[str] = []
        self.sliders: dict[str, str] = {}
        self.buttons: dict[str, str] = {}
        self.values: dict[str, float] = {}
        self.want: dict[str, Any] = {}
        self.payload: dict[str, Any] = {}
        self.progress = ""
        self.player = self.fragment = self.session = self.uploader = ""
        self.file_id = self.page_hash = ""

    async def rerun(self, fragment: bool = False, click: str | None = None) -> None:
        """Send the widgets' values, and read until the script has finished."""
        message = BackMsg()
        request = message.rerun_script
        request.query_string, request.page_name = self.query, self.page
        request.page_script_hash = self.page_hash
        request.fragment_id = self.fragment if fragment else ""
        for widget, value in self.values.items():
            request.widget_states.widgets.add(id=widget).double_array_value.data.append(value)
        if click:
            request.widget_states.widgets.add(id=self.buttons[click], trigger_value=True)
        if self.file_id:
            uploaded = request.widget_states.widgets.add(id=self.uploader).file_uploader_state_value
            uploaded.uploaded_file_info.add(file_id=self.file_id)
            self.file_id = ""
        if self.want:
            request.widget_states.widgets.add(
                id=self.player, json_value=json.dumps({"want": self.want})
            )
        await self.line.send(message.SerializeToString())
        while True:
            answer = ForwardMsg.FromString(await asyncio.wait_for(self.line.recv(), 60))
            if answer.HasField("delta"):
                self._read(answer.delta)
            elif answer.HasField("new_session"):
                self.session = answer.new_session.initialize.session_id
            elif answer.HasField("navigation"):
                self.page_hash = answer.navigation.page_script_hash
            elif answer.HasField("page_info_changed"):
                self.query = answer.page_info_changed.query_string
            elif answer.HasField("script_finished") and (
                answer.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                return

    def _read(self, delta: Any) -> None:
        element = delta.new_element
        kind = element.WhichOneof("type")
        if kind == "exception" or (kind == "alert" and element.alert.format == element.alert.ERROR):
            self.errors.append(str(element))
        elif kind == "slider":
            self.sliders[element.slider.label[2]] = element.slider.id
        elif kind == "button":
            self.buttons[element.button.label] = element.button.id
        elif kind == "file_uploader":
            self.uploader = element.file_uploader.id
        elif kind == "progress":
            self.progress = element.progress.text
        elif kind == "bidi_component":
            self.player, self.fragment = element.bidi_component.id, delta.fragment_id
            self.payload = json.loads(element.bidi_component.json)

    async def upload(self, base: str, content: bytes) -> None:
        """The server must run without its protection against forged requests."""
        self.file_id = uuid.uuid4().hex
        with requests.Session() as http:
            http.trust_env = False
            address = f"{base}_stcore/upload_file/{self.session}/{self.file_id}"
            http.put(address, files={"file": ("table.csv", content)}).raise_for_status()
        await self.rerun()
        while "set=own" not in self.query and not self.errors:
            await asyncio.sleep(POLL_SECONDS)
            await self.rerun()

    async def watch(self) -> tuple[float, str]:
        """Fetch the current run. Returns the wait for its first frame, and its verdict."""
        began, waited = time.perf_counter(), None
        await self.rerun()
        while True:
            (lane,) = self.payload["lanes"]
            have = lane["first"] + len(lane["frames"])
            if have and waited is None:
                waited = time.perf_counter() - began
            self.want = {key: self.payload[key] for key in ("data", "stream")}
            self.want |= {"scene": self.payload["sceneId"], "have": [have], "tick": time.time()}
            if lane["verdict"] and have == lane["computed"] and waited is not None:
                await self.rerun(fragment=True)
                return waited, lane["verdict"]
            pause = POLL_SECONDS if lane["iteration"] else POLL_SECONDS / 5
            await asyncio.sleep(pause if have == lane["computed"] else 0)
            await self.rerun(fragment=True)


@contextlib.asynccontextmanager
async def connected(server: Server, query: str = "", page: str = "") -> AsyncIterator[Client]:
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    protocols: Any = ["streamlit"]
    async with connect(address, subprotocols=protocols, max_size=None, proxy=None) as line:
        yield Client(line, query, page)
