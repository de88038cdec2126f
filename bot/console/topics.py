"""The office's own answers and examples, and teaching the bot a question that it missed."""

import hashlib
import secrets

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from bot import local_topics
from bot.console.access import agent, audit, console
from bot.console.topic_drafts import LONGEST_EXAMPLE, Draft, label, one_line, outcome
from bot.site.context import db
from flows.advice.local import Local
from flows.advice.matching import FLOW_PREFIX, match
from flows.advice.topics import SUBJECTS, TOPICS
from flows.calculators import FLOWS
from flows.messages import MAX_TEXT_LENGTH
from flows.text import languages
from storage import overview
from storage import topics as stored
from storage.database import transaction

NEW = "new"
_MISSED_SHOWN = 30
_LARGEST_ID = 2**63 - 1


@console.get("/topics")
def topics() -> str:
    local = local_topics.read(db())
    question = one_line(request.args.get("question", ""))[:MAX_TEXT_LENGTH]
    changed = dict.fromkeys(
        [each.topic for each in local.answers] + [name for name, _ in local.examples]
    )
    missed = overview.missed_questions(db(), agent().viewer, _MISSED_SHOWN)
    return render_template(
        "console/topics.html",
        additions=[(label(name, local), Draft.saved(name, local)) for name in changed],
        missed=[(row, outcome(match(row["text"], local), local)) for row in missed],
        subjects=_built_in(local),
        question=question,
        outcome=question and outcome(match(question, local), local),
    )


@console.route("/topics/teach/<int:message_id>", methods=["GET", "POST"])
def teach(message_id: int) -> ResponseReturnValue:
    """Nothing is saved here: the edited question goes on to the topic's form."""
    asked = overview.farmer_s_text(db(), agent().viewer, min(message_id, _LARGEST_ID)) or abort(404)
    local = local_topics.read(db())
    if request.method == "POST":
        saved = _saved(request.form.get("topic", ""), local)
        example = one_line(request.form.get("example", ""))
        examples = tuple(dict.fromkeys(filter(None, (*saved.examples, example))))
        flash("Nothing is saved yet. Look it over, then press Save.")
        return _form(saved._replace(examples=examples), local, previews=saved.name != NEW)
    own = [each.topic for each in local.answers if each.topic not in TOPICS]
    groups = {
        "Closest": _labelled(list(match(asked["text"], local).names), local),
        "The office's topics": _labelled(own, local),
        **_built_in(local),
    }
    return render_template("console/teach.html", asked=asked, groups=groups, most=LONGEST_EXAMPLE)


@console.route("/topics/<name>", methods=["GET", "POST"])
def topic(name: str) -> ResponseReturnValue:
    local = local_topics.read(db())
    if request.method == "GET":
        return _form(_saved(name, local), local, previews=name != NEW)
    if name.startswith("local_") and not label(name, local):
        flash("Someone has removed this topic. Saving makes it a new one.", "error")
        return _form(Draft.typed(NEW, request.form), local, previews=False), 409
    draft, wanted = Draft.typed(_saved(name, local).name, request.form), request.form.get("do")
    if wanted == "remove":
        return _save(Draft(name, (), ()))
    if problems := draft.problems(local):
        for problem in problems:
            flash(problem, "error")
        return _form(draft, local, previews=False, seen=request.form.get("seen")), 400
    if wanted == "save":
        return _save(draft)
    return _form(draft, local, previews=True, seen=request.form.get("seen"))


def _save(draft: Draft) -> ResponseReturnValue:
    with transaction(db()):
        local = local_topics.read(db())
        before = Draft.saved(draft.name, local)
        is_current = request.form.get("seen", _fingerprint(before)) == _fingerprint(before)
        if is_current and draft != before:
            name = f"local_{secrets.token_hex(4)}" if draft.name == NEW else draft.name
            stored.replace(db(), name, draft.wordings, draft.examples)
            _audit(before, draft, local)
    if not is_current:
        flash("Someone changed this topic meanwhile. Saving again replaces their change.", "error")
        return _form(Draft.typed(draft.name, request.form), local, previews=False), 409
    is_empty = not draft.wordings and not draft.examples
    flash("Removed." if is_empty and draft != before else "Saved. The bot uses it from now on.")
    return redirect(url_for("console.topics"), 303)


def _audit(before: Draft, after: Draft, local: Local) -> None:
    """Examples are only counted, since one may have begun as a farmer's words."""
    title = label(after.name, after.applied_to(local)) or label(before.name, local)
    if not after.wordings and not after.examples:
        audit(
            "removed a topic" if after.is_own else "removed additions to a topic", None, f"{title}"
        )
        return
    answers = "".join(f' {each.language}: "{each.answer}"' for each in after.wordings)
    action = "added a topic" if after.name == NEW else "changed a topic"
    audit(action, None, f"{title}:{answers} (examples: {len(after.examples)})")


def _saved(name: str, local: Local) -> Draft:
    return Draft.saved(name, local) if name == NEW or label(name, local) else abort(404)


def _form(draft: Draft, local: Local, previews: bool, seen: str | None = None) -> str:
    """`seen` is the saved topic as it was when the agent began."""
    saved = Draft.saved(draft.name, local)
    question = one_line(request.form.get("question", ""))[:MAX_TEXT_LENGTH]
    return render_template(
        "console/topic.html",
        draft=draft,
        title=label(draft.name, local) or "A new topic",
        built_in=TOPICS.get(draft.name),
        languages={language: _language_name(language) for language in languages()},
        is_saved=bool(saved.wordings or saved.examples),
        seen=seen or _fingerprint(saved),
        question=question,
        replies=draft.replies(local) if previews else {},
        trials=draft.trials(local, question) if previews else [],
    )


def _fingerprint(draft: Draft) -> str:
    return hashlib.sha256(repr(draft).encode()).hexdigest()[:16]


def _language_name(language: str) -> str:
    from babel import Locale

    return Locale.parse(language).english_name or language


def _built_in(local: Local) -> dict[str, list[tuple[str, str | None]]]:
    names = {subject: [each.name for each in found] for subject, found in SUBJECTS.items()}
    names["Calculators"] = [FLOW_PREFIX + name for name in FLOWS]
    return {subject: _labelled(found, local) for subject, found in names.items()}


def _labelled(names: list[str], local: Local) -> list[tuple[str, str | None]]:
    return [(name, label(name, local)) for name in names]
