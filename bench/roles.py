"""The second opinion's network alone, on a sixth of the samples that it was not trained on."""

from flows import samples
from flows.understanding.roles import lessons, training
from flows.understanding.roles.guessing import TO_ACT, guesses
from flows.understanding.roles.options import Kind, are_alike

FOLDS = 6


def run(_folder):
    held_out = samples.after_a_rating()[::FOLDS]
    rest = [each for each in training.all_samples() if each not in held_out]
    chooser = training.train(training.lessons_of(rest))
    first, acted_on = [], []
    for sample in held_out:
        signs = lessons.signs_of(sample)
        kind, wanted = lessons.meaning_of(sample, signs)
        if signs.amounts and (found := guesses(signs, chooser)):
            first.append(found[0].kind is kind and are_alike(found[0].figures, wanted))
            if found[0].chance >= TO_ACT and found[0].kind is not Kind.NONE:
                acted_on.append(first[-1])
    for name, right, floor in (("first guesses", first, 84), ("sure guesses", acted_on, 95)):
        share = 100 * sum(right) / len(right)
        yield f"held-out {name} that are right, %", share, ">=", floor, f"of {len(right)}"
