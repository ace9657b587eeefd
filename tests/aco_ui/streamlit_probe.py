"""Tries the adapter on a real runtime without a web server, and prints what it saw as JSON."""

import asyncio
import json
import tempfile
from pathlib import Path

from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.runtime import Runtime, RuntimeConfig
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from aco_ui.visit import streamlit_adapter as adapter

SESSION, FILES = "the session", ["the file", "the other file"]
SCRIPT = """
import streamlit as st
from aco_ui.visit import streamlit_adapter as adapter
import json
adapter.drop_upload("the file")
st.text(json.dumps([adapter.session_id(), adapter.is_back_or_forward()]))
"""


class Client:
    client_context = None

    def __init__(self):
        self.texts = asyncio.Queue()

    def write_forward_msg(self, message):
        if text := message.delta.new_element.text.body:
            self.texts.put_nowait(json.loads(text))


async def goes_to_disk():
    async def body():
        yield b'--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n'
        yield bytes(3_000_000) + b"\r\n--b--\r\n"

    headers = Headers({"content-type": "multipart/form-data; boundary=b"})
    return (await MultiPartParser(headers, body()).parse())["f"].file._rolled


async def probe(script):
    uploads, client, seen = MemoryUploadedFileManager("/"), Client(), {"is_back_or_forward": []}

    def files():
        return [file.file_id for file in uploads.get_files(SESSION, FILES)]

    runtime = Runtime(RuntimeConfig(str(script), MemoryMediaFileStorage("/"), uploads))
    await runtime.start()
    runtime.connect_session(client, {}, session_id_override=SESSION)
    for name in FILES:
        uploads.add_file(SESSION, UploadedFileRec(name, name, "text/csv", b"1"))
    for backwards in (False, True):
        request = BackMsg(rerun_script={"is_history_navigation": backwards})
        runtime.handle_backmsg(SESSION, request)
        seen["session_id"], went_back = await asyncio.wait_for(client.texts.get(), 60)
        seen["is_back_or_forward"].append(went_back)
    seen["drop_upload"] = files()

    adapter.close_session(SESSION)
    await asyncio.sleep(0)
    seen["is_connected"] = [adapter.is_connected(SESSION)]
    seen["close_session"] = {"open while connected": bool(files())}
    runtime.disconnect_session(SESSION)
    seen["is_connected"].append(adapter.is_connected(SESSION))
    adapter.close_session(SESSION)
    await asyncio.sleep(0)
    seen["close_session"]["files afterwards"] = files()
    seen["reconnection_seconds"] = adapter.reconnection_seconds()

    before = await goes_to_disk()
    adapter.keep_uploads_in_memory()
    seen["keep_uploads_in_memory"] = {
        "on disk before": before,
        "on disk afterwards": await goes_to_disk(),
    }
    runtime.stop()
    await runtime.stopped
    return seen


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "page.py")).write_text(SCRIPT)
        print(json.dumps(asyncio.run(probe(path))))
