"""The matcher: its speed and memory, and its accuracy on examples held out of its training."""

import json
import subprocess
import sys
from collections import Counter

from flows.advice.examples import built_in_examples
from flows.advice.matching import judge
from flows.advice.model import Model
from flows.advice.training import train
from flows.advice.wording import REPLIES
from tests.flows.questions import QUESTIONS, grade

FOLDS, TRIED = 10, 2  # each takes half a minute to train
_FRESH_PROCESS = """
import json, resource, sys, time
texts = json.load(sys.stdin)
started = time.perf_counter()
from flows.advice.matching import Local, match, warm_up
warm_up()
times = [time.perf_counter() - started]
for text in texts:
    started = time.perf_counter()
    match(text, Local())
    times.append(time.perf_counter() - started)
print(json.dumps([resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, *times]))
"""


def held_out(folds=FOLDS):
    """Examples' grades from a model that was trained without them."""
    examples = built_in_examples()
    for fold in range(TRIED):
        rest = [each for at, each in enumerate(examples) if at % folds != fold]
        model = Model(rest, train(rest))
        for name, text in examples[fold::folds]:
            if name not in REPLIES:
                yield name, grade(judge(model, model.vocabulary.read(text), {}), {name})


def run(_folder):
    texts = [text for text, _ in QUESTIONS]
    texts.append(" ".join(texts)[:1600])
    child = [sys.executable, "-c", _FRESH_PROCESS]
    output = subprocess.check_output(child, input=json.dumps(texts), text=True)
    megabytes, ready, *times = json.loads(output)
    yield "import and loading, s", ready, "<=", 1, "once in each process"
    median = f"median {1000 * sorted(times)[len(times) // 2]:.2f}"
    yield "slowest match, ms", 1000 * max(times), "<=", 30, median
    yield "a process with the matcher, peak MB", megabytes, "<=", 300, ""

    graded = list(held_out())
    questions = Counter(result for name, result in graded if name != "none")
    chatter = Counter(result for name, result in graded if name == "none")
    at_once, choice, wrong = (
        100 * questions[result] / questions.total() for result in ("right", "choice", "wrong")
    )
    # Floors against loss. The examples are written to differ, and many to be indirect, so they
    # are harder than questions.
    yield "held-out examples right at once, %", at_once, ">=", 60, f"of {questions.total():,}"
    yield "those, or within one choice, %", at_once + choice, ">=", 78, ""
    yield "those confidently wrong, %", wrong, "<=", 8, ""
    answered = 100 * chatter["wrong"] / chatter.total()
    yield "held-out chatter answered as a question, %", answered, "<=", 12, f"of {chatter.total()}"
