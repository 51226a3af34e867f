"""What a function meets on AWS: Lambda's Runtime API, its Invoke call, and SES."""

import base64
import os
import subprocess
import time
from contextlib import ExitStack, contextmanager
from email import message_from_bytes
from email.policy import default
from queue import Queue

from flask import Flask, request

from infra.local.serving import HOST, WebServer
from infra.local.storage import DUMMY_AWS
from matcher_lambda.season.state.deployment import JobEvent
from tests.support.world import SITE_URL

_PATIENCE_SECONDS = 120


def _service(world, events, answers):
    app = Flask(__name__)

    @app.get("/2018-06-01/runtime/invocation/next")
    def next_event():
        deadline = str(int(time.time() + 900) * 1000)
        facts = {"Aws-Request-Id": "1", "Deadline-Ms": deadline, "Invoked-Function-Arn": "arn"}
        return events.get(), {f"Lambda-Runtime-{name}": value for name, value in facts.items()}

    @app.post("/2018-06-01/runtime/<path:outcome>")
    def answer(outcome):
        answers.put((outcome, request.get_json(force=True)))
        return {}, 202

    @app.post("/2015-03-31/functions/mechinot-matcher/invocations")
    def invoke():
        world.invoke(JobEvent.model_validate_json(request.get_data()))
        return "", 202

    @app.post("/v2/email/outbound-emails")
    def send():
        raw = base64.b64decode(request.get_json(force=True)["Content"]["Raw"]["Data"])
        world.sent.append(message_from_bytes(raw, policy=default))
        return {}

    return app


@contextmanager
def function_running(world, function, python, task, runtime_client):
    """Yields a handler. The function sees the unzipped `task`, its runtime client, and no more."""
    server, events, answers = WebServer(0), Queue(), Queue()
    environment = {
        **DUMMY_AWS,
        **world.template[function]["Environment"]["Variables"],
        "SITE_URL": SITE_URL,
        "AWS_LAMBDA_RUNTIME_API": f"{HOST}:{server.port}",
        "AWS_ENDPOINT_URL": server.url,
        "AWS_ENDPOINT_URL_S3": world.s3.meta.endpoint_url,
        "PYTHONPATH": os.pathsep.join(map(str, (task, runtime_client))),
        "PYTHONTZPATH": "",  # so that time zones come from the zip too
    }

    def call(event, _context):
        events.put(event)
        outcome, answer = answers.get(timeout=_PATIENCE_SECONDS)
        assert outcome.endswith("/response"), answer
        return answer

    command = [python, "-S", "-B", "-m", "awslambdaric", world.template[function]["Handler"]]
    with ExitStack() as stack:
        server.start(_service(world, events, answers), threads=4)
        stack.callback(server.stop)
        stack.callback(events.put, {})  # frees the thread that waits for the next event
        process = stack.enter_context(subprocess.Popen(command, cwd=task, env=environment))
        stack.callback(process.kill)
        yield call
