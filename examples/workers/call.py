"""Calls the TypeScript worker in word-count.ts, with plain pika.

    WORKER_URL=amqp://... python3 examples/workers/call.py 'to be or not to be'
"""
import json
import os
import sys
import time
import uuid

import pika

TIMEOUT_SECONDS = 10


def call(connection, job, request):
    """Returns the reply: {"ok": True, "value": ...} or {"ok": False, "error": ...}."""
    channel = connection.channel()
    # With confirms, a job that has no queue raises UnroutableError.
    channel.confirm_delivery()
    replies = channel.queue_declare("", exclusive=True).method.queue
    correlation_id = str(uuid.uuid4())
    properties = pika.BasicProperties(
        content_type="application/json",
        reply_to=replies,
        correlation_id=correlation_id,
        expiration=str(TIMEOUT_SECONDS * 1000),
    )
    channel.basic_publish("warren.rpc", job, json.dumps(request), properties, mandatory=True)

    deadline = time.monotonic() + TIMEOUT_SECONDS
    for _, reply, body in channel.consume(replies, auto_ack=True, inactivity_timeout=1):
        if reply and reply.correlation_id == correlation_id:
            return json.loads(body)
        if time.monotonic() > deadline:
            break
    raise TimeoutError(f"{job} did not answer within {TIMEOUT_SECONDS} s")


with pika.BlockingConnection(pika.URLParameters(os.environ["WORKER_URL"])) as connection:
    answer = call(connection, "words.count.v1", {"text": " ".join(sys.argv[1:])})

if not answer["ok"]:
    sys.exit(json.dumps(answer["error"]))
print(json.dumps(answer["value"]))
