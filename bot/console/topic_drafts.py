"""What an agent has typed for a topic: whether it can be saved, and what it would do."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from bot.channels import gsm
from bot.channels.base import storable
from flows.advice import topics
from flows.advice.examples import built_in_titles
from flows.advice.local import Local, Wording
from flows.advice.matching import FLOW_PREFIX, Match, match
from flows.advice.wording import words_of
from flows.calculators import FLOWS
from flows.conversation import command_in
from flows.text import ENGLISH, languages, sentences

MOST_SEGMENTS = 2
LONGEST_TITLE, LONGEST_EXAMPLE = 40, 200
MOST_EXAMPLES, MOST_TOPICS = 50, 200
WORKED_OUT = ("plan", "why_ask")  # the engine answers these from the record

_PERSONAL = re.compile(r"\d{3}[ .-]\d{4}|\d{10}|\S@\S+\.\w")


def label(name: str, local: Local) -> str | None:
    """None for a name that is no topic or calculator."""
    if name.startswith(FLOW_PREFIX):
        flow = FLOWS.get(name.removeprefix(FLOW_PREFIX))
        return f"{flow.title.render()} ({flow.command.render()})" if flow else None
    is_known = name in topics.TOPICS or local.answer_to(name)
    return topics.title(name, local).render() if is_known else None


def outcome(found: Match, local: Local) -> str:
    names = "; ".join(label(name, local) or name for name in found.names)
    return {
        "sure": names,
        "unsure": f"A choice of: {names}",
        "beyond": "Beyond the bot",
        "none": "Not taken as a question",
    }[found.verdict]


class Trial(NamedTuple):
    question: str
    before: str
    after: str
    arrives: bool  # at this topic, at once


class Draft(NamedTuple):
    name: str
    wordings: tuple[Wording, ...]
    examples: tuple[str, ...]

    @classmethod
    def saved(cls, name: str, local: Local) -> "Draft":
        answer = local.answer_to(name)
        return cls(name, answer.wordings if answer else (), local.examples_of(name))

    @classmethod
    def typed(cls, name: str, form: Mapping[str, str]) -> "Draft":
        blank = cls(name, (), ())
        wordings = (
            Wording(
                language,
                one_line(form.get(f"title_{language}", "")) if blank.is_own else "",
                one_line(form.get(f"answer_{language}", "")) if blank.takes_answer else "",
            )
            for language in languages()
        )
        lines = dict.fromkeys(map(one_line, form.get("examples", "").splitlines()))
        return cls(
            name, tuple(w for w in wordings if w.title or w.answer), tuple(filter(None, lines))
        )

    @property
    def is_own(self) -> bool:
        """A topic that the office made."""
        return self.name not in topics.TOPICS and not self.name.startswith(FLOW_PREFIX)

    @property
    def takes_answer(self) -> bool:
        return self.name not in WORKED_OUT and not self.name.startswith(FLOW_PREFIX)

    def wording(self, language: str) -> Wording:
        found = (each for each in self.wordings if each.language == language)
        return next(found, Wording(language, "", ""))

    def applied_to(self, local: Local) -> Local:
        return local.replacing(self.name, self.wordings, self.examples)

    def problems(self, local: Local) -> list[str]:
        others = local.replacing(self.name, (), ())
        found = [*self._wording_problems(others), *self._example_problems(others)]
        if self.wordings and len(others.answers) >= MOST_TOPICS:
            found.append(f"The office can keep {MOST_TOPICS} answers. Remove one first.")
        return list(dict.fromkeys(found))

    def _wording_problems(self, others: Local) -> list[str]:
        found = []
        if (self.is_own or self.wordings) and not self.wording(ENGLISH).answer:
            found.append("Write the answer in English. Other languages are optional.")
        titles = {tuple(words_of(text)) for _, text in (*built_in_titles(), *others.titles())}
        for _language, title, answer in self.wordings:
            if (count := gsm.segments(gsm.to_gsm(answer))) > MOST_SEGMENTS:
                found.append(
                    f"An answer of {len(answer):,} characters takes {count} SMS segments. "
                    f"Keep it to {MOST_SEGMENTS}, which hold {MOST_SEGMENTS * gsm.PART}."
                )
            if self.is_own and not (answer and _has_words(title)):
                found.append("In each language that you use, give both a title and an answer.")
            elif len(title) > LONGEST_TITLE:
                found.append(f"A title is at most {LONGEST_TITLE} characters, to fit a button.")
            elif title and (_is_command(title) or tuple(words_of(title)) in titles):
                found.append(f'The title "{title}" is already a command or another topic.')
        return found

    def _example_problems(self, others: Local) -> list[str]:
        if len(self.examples) > MOST_EXAMPLES:
            return [f"A topic can have {MOST_EXAMPLES} examples of yours."]
        if self.is_own and not self.examples:
            return ["Give at least one example of how a farmer would ask."]
        found = []
        taken = {tuple(words_of(text)): name for name, text in others.examples}
        for text in self.examples:
            if len(text) > LONGEST_EXAMPLE:
                found.append(f'"{text[:30]}..." is over {LONGEST_EXAMPLE} characters.')
            elif not _has_words(text):
                found.append(f'"{text}" has no words in it.')
            elif _PERSONAL.search(text):
                found.append(f'Take the phone number or email address out of "{text}".')
            elif _is_command(text):
                found.append(f'"{text}" is a command, and commands come before topics.')
            elif other := taken.get(tuple(words_of(text))):
                found.append(f'"{text}" is already an example of {label(other, others)}.')
        return found

    def replies(self, local: Local) -> dict[str, str]:
        """By language, as an SMS to a farmer whose pump is not rated yet."""
        after = self.applied_to(local)
        return {
            language: gsm.to_gsm(sentences(said, language))
            for language in languages()
            if (said := topics.answer(self.name, {}, "", language, after))
        }

    def trials(self, local: Local, question: str) -> list[Trial]:
        after = self.applied_to(local)
        tried = []
        for text in dict.fromkeys(filter(None, (question, *self.examples))):
            was, now = match(text, local), match(text, after)
            arrives = now == Match("sure", (self.name,))
            tried.append(Trial(text, outcome(was, local), outcome(now, after), arrives))
        return tried


def one_line(typed: str) -> str:
    return " ".join(storable(typed).split())


def _has_words(text: str) -> bool:
    return any(map(str.isalpha, words_of(text)))


def _is_command(text: str) -> bool:
    return any(
        command_in(text, language)
        or any(words_of(text) == words_of(f.command.render(language)) for f in FLOWS.values())
        for language in languages()
    )
