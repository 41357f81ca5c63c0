"""Runs a notebook on its kernel, and prints the outputs of each code cell as JSON.

Deno's kernel sometimes reports a cell as done before it sends the cell's result, and nbconvert then drops that result.
So this sorts messages by the cell they belong to, whenever they come.
"""
import json
import sys
from collections import defaultdict
from pathlib import Path

import nbformat
from jupyter_client.manager import start_new_kernel

OUTPUTS = ("execute_result", "display_data", "stream", "error")
TIMEOUT_SECONDS = 90

path = Path(sys.argv[1])
notebook = nbformat.read(path, as_version=4)
nbformat.validate(notebook)
kernel, client = start_new_kernel(kernel_name=notebook.metadata.kernelspec.name, cwd=path.parent)
outputs = defaultdict(list)


def run(source, is_done):
    request = client.execute(source)
    while True:
        message = client.get_iopub_msg(timeout=TIMEOUT_SECONDS)
        parent, kind, content = message["parent_header"].get("msg_id"), message["msg_type"], message["content"]
        if kind in OUTPUTS:
            outputs[parent].append({"output_type": kind, **content})
        if parent == request and is_done(content):
            return request


try:
    sources = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    requests = [run(source, lambda content: content.get("execution_state") == "idle") for source in sources]
    # Results come in order, so after this one none is left.
    run("'the end'", lambda content: "data" in content)
    print(json.dumps([outputs[request] for request in requests]))
finally:
    kernel.shutdown_kernel(now=True)
