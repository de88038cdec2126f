"""The shapes of a check's question. Each goes away when an answer changes."""

from flows.definition import Field
from flows.state import Doubt, Option
from flows.text import Text, _


def confirm(prompt: Text, signature: str, suspect: Field) -> Doubt:
    """Y goes on, and `signature` is not raised again; N reopens the suspect."""
    options = (Option(_("Yes"), accepts=signature), Option(_("No"), clears=(suspect.key,)))
    return Doubt(prompt, options, suspect.key, yes_no=True, passing=True)


def impossible(reason: Text, *suspects: Field) -> Doubt:
    """There is no going on until one of the suspects changes."""
    options = tuple(Option(field.name, clears=(field.key,)) for field in suspects)
    return Doubt(_("{reason} Which should change?", reason=reason), options, passing=True)


def choose(prompt: Text, *options: Option) -> Doubt:
    return Doubt(prompt, options, passing=True)
