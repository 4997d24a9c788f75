"""Runs in LibreOffice's own Python: starts Calc, and executes the lines of JSON that it is sent.

Each request is Python source that sets `result`; see `live.py` for the other end.
"""

import contextlib
import json
import subprocess
import sys
import time
import traceback
import uuid
from concurrent.futures import Future
from functools import partial

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.beans import PropertyValue


def options(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connect(pipe, process):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    deadline = time.monotonic() + 120
    while True:
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except Exception:
            if process.poll() is not None or time.monotonic() > deadline:
                raise
            time.sleep(0.1)


def on_main_thread(context, job):
    """Calls made during a callback run on the thread that made it, as a user's own commands do."""
    end = Future()

    class Callback(unohelper.Base, XCallback):
        def notify(self, _):
            try:
                end.set_result(job())
            except Exception as fault:
                end.set_exception(fault)

    queue = context.ServiceManager.createInstance("com.sun.star.awt.AsyncCallback")
    queue.addCallback(Callback(), None)
    end.result()


def serve(context):
    def service(name):
        return context.ServiceManager.createInstanceWithContext(name, context)

    desktop = service("com.sun.star.frame.Desktop")

    def load(path):
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        return desktop.loadComponentFromURL(url, "_blank", 0, ())

    def press(document, command):
        """What a click on the menu does."""
        frame = document.CurrentController.Frame
        frame.activate()
        dispatcher = service("com.sun.star.frame.DispatchHelper")
        dispatcher.executeDispatch(frame, f"service:org.xlreliab.Menu?{command}", "_self", 0, ())

    def select(document, sheet, *addresses):
        ranges = document.createInstance("com.sun.star.sheet.SheetCellRanges")
        for address in addresses:
            ranges.addRangeAddress(sheet.getCellRangeByName(address).RangeAddress, False)
        document.CurrentController.setActiveSheet(sheet)
        document.CurrentController.select(ranges)

    names = {"time": time, "uno": uno, "options": options, **locals()}
    for line in sys.stdin:
        source, values = json.loads(line)
        names.update(values, result=None)
        try:
            if values.get("on_main_thread"):
                on_main_thread(context, partial(exec, source, names))
            else:
                exec(source, names)
            reply = json.dumps({"result": names["result"]})
        except Exception:
            reply = json.dumps({"fault": traceback.format_exc()})
        print(reply, flush=True)
    with contextlib.suppress(Exception):
        for document in desktop.Components:
            document.setModified(False)
        desktop.terminate()


def main():
    pipe = f"xlreliab{uuid.uuid4().hex}"
    command = [*sys.argv[1:], "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sys.stderr) as process:
        try:
            serve(connect(pipe, process))
            process.wait(30)
        finally:
            process.kill()


main()
