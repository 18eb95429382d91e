"""A worker in Python, with plain pika. It serves the `keywords` step of analyse-text.yaml.

    WORKER_URL=$(warren workers create keywords) python3 examples/workers/find_keywords.py
"""
import collections
import json
import os
import re
import time
import traceback

import pika

JOB = "keywords.find.v1"
QUEUE = f"warren.jobs.{JOB}"


class JobError(Exception):
    """Its arguments are a code, by which a workflow can route it, and a message."""


def find_keywords(request):
    text = request.get("text") if isinstance(request, dict) else None
    if not isinstance(text, str):
        raise JobError("InvalidInput", "text must be a string.")
    counts = collections.Counter(re.findall(r"\w{4,}", text.lower()))
    if not counts:
        raise JobError("NoKeywords", "The text has no word of four letters or more.")
    return {"keywords": [word for word, _ in counts.most_common(3)]}


def failure(code, message):
    return {"ok": False, "error": {"code": code, "message": message}}


def answer(body):
    try:
        request = json.loads(body)
    except ValueError:
        return failure("InvalidInput", "The request is not JSON.")
    try:
        return {"ok": True, "value": find_keywords(request)}
    except JobError as error:
        return failure(*error.args)
    except Exception:
        traceback.print_exc()
        return failure("Internal", f"{JOB} failed unexpectedly.")


def on_job(channel, delivery, job, body):
    # A job may come twice. A worker with side effects remembers job.message_id, which stays the same.
    deadline = (job.headers or {}).get("deadline")
    is_late = isinstance(deadline, (int, float)) and deadline <= time.time() * 1000
    if job.reply_to and not is_late:
        properties = pika.BasicProperties(
            content_type="application/json", correlation_id=job.correlation_id, delivery_mode=2
        )
        channel.basic_publish("", job.reply_to, json.dumps(answer(body)), properties)
    # Only now that the broker has confirmed the reply.
    channel.basic_ack(delivery.delivery_tag)


def declare(channel):
    """Whoever comes first makes the queue, so these arguments must be exactly Warren's."""
    arguments = {
        "x-queue-type": "quorum",
        "x-delivery-limit": 50,
        "x-overflow": "reject-publish",
        "x-dead-letter-strategy": "at-least-once",
        "x-dead-letter-exchange": "warren.dead",
        "x-dead-letter-routing-key": QUEUE,
    }
    channel.queue_declare(QUEUE, durable=True, arguments=arguments)
    channel.exchange_declare("warren.rpc", "direct", durable=True)
    channel.queue_bind(QUEUE, "warren.rpc", JOB)


def serve():
    with pika.BlockingConnection(pika.URLParameters(os.environ["WORKER_URL"])) as connection:
        channel = connection.channel()
        channel.confirm_delivery()
        channel.basic_qos(prefetch_count=1)
        declare(channel)
        channel.basic_consume(QUEUE, on_job)
        print(f"Serving {JOB}", flush=True)
        channel.start_consuming()


while True:
    try:
        serve()
    except pika.exceptions.AMQPConnectionError as error:
        print(f"Connecting again after {error!r}", flush=True)
        time.sleep(2)
