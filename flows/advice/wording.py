"""A text as the matcher sees it: its words, and the concepts that they name in any language."""

import re
import unicodedata
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from flows.advice.examples import spellings
from flows.advice.local import Example
from flows.advice.spelling import Speller

START, SMALL, LARGE = "^", "#", "##"
MOST_WORDS = 80  # of a longer text the end is read, which is where its question is
STEM = 6  # letters; crude, but it needs no knowledge of the text's language

# The names that the code needs of those in `concepts.toml`.
QUESTION = "form.question"
PLANT, SYMPTOMS, OTHER_SUBJECTS, CHATTER = "plant", "symptoms", "other_subjects", "chatter"
# The kinds of example that name no topic.
OUTSIDE = BEYOND, NONE = "beyond", "none"
ANSWER = "answer"  # to one of our questions; learned from the samples
REPLIES = THANKS, YES, NO, ANOTHER = "say:thanks", "say:yes", "say:no", "say:another"

_WORD = re.compile(r"[0-9]+(?:[.,][0-9]+)*(?:k\b)?|[a-z]+")
_ACCENT = re.compile("[\\u0300-\\u036f]")
_LARGE = re.compile(r"[0-9]{4}|[0-9]+,[0-9]{3}|.*k")
_NUMBER = re.compile(r"([0-9][0-9,]*(?:\.[0-9]+)?) *([a-z]*)")
_SIZES = (13, 50, 121, 1000, 1900, 2030)
_SAME = str.maketrans({"%": " percent ", "$": " dollars ", **dict.fromkeys("'’`´", "")})


def words_of(text: str) -> list[str]:
    """Without case, accents, punctuation or texters' spellings. A number is large or small.

    >>> words_of("¿Qué's 72% of ur $9,000?")
    ['ques', '#', 'percent', 'of', 'your', 'dollars', '##']
    """
    spelled_out = _spelled_out()
    return [word for typed in _typed_words(text) for word in spelled_out.get(typed, (typed,))]


def _typed_words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text.lower().translate(_SAME))
    found = _WORD.findall(_ACCENT.sub("", plain))
    # 100 is a rating's mark, and so a word.
    return [w if w.isalpha() or w == "100" else LARGE if _LARGE.match(w) else SMALL for w in found]


@cache
def _spelled_out() -> dict[str, list[str]]:
    return {spelling: _typed_words(words) for words, spelling in spellings()}


def sizes_in(text: str) -> list[str]:
    """A size tells a rate of interest from a rating, and a year from a quote.

    >>> sizes_in("79% since 1998")
    ['size2', 'size2 per', 'size5', 'size5 ']
    """
    sizes = []
    for digits, following in _NUMBER.findall(text.lower().translate(_SAME))[-MOST_WORDS:]:
        size = bisect(_SIZES, float(digits.replace(",", "")))
        sizes += [f"size{size}", f"size{size} {following[:3]}"]
    return sizes


class Wording(NamedTuple):
    words: list[str]
    concepts: list[str]  # each as "section.concept"
    senses: list[str]  # for each word, its first concept or else its stem
    sizes: list[str]  # of its numbers, alone and with what follows each
    strange: float  # the share of its words that questions on our subject hardly use
    asks: bool

    @property
    def numbers(self) -> int:
        return sum(word in (SMALL, LARGE) for word in self.words)

    @property
    def is_of_plant(self) -> bool:
        return self.touches(PLANT) and not self.touches(OTHER_SUBJECTS)

    def touches(self, section: str) -> bool:
        return any(concept.startswith(section) for concept in self.concepts)

    def terms(self) -> list[str]:
        return sorted({*(word[:STEM] for word in self.words), *self.concepts})

    def features(self) -> dict[str, float]:
        stems = [word[:STEM] for word in self.words]
        ours, foreign = self.touches(PLANT), self.touches(OTHER_SUBJECTS)
        marked = (f"<{word}>" for word in self.words)
        letters = [f"~{word[at : at + 4]}" for word in marked for at in range(len(word) - 3)]
        return {
            f"strange: {ours}": 1.5 * self.strange,
            f"strangers: {ours} {self.asks} {min(2, round(self.strange * len(self.words)))}": 0.8,
            f"subject: {ours} {foreign}": 0.8,
            f"form: {self.asks} {min(3, self.numbers)}": 0.6,
            **{concept.partition(".")[0] + ".": 0.3 for concept in self.concepts},
            **_share(1.3, stems),
            **_share(1.0, [f"{a} {b}" for a, b in pairwise([START, *stems, "$"])]),
            **_share(1.4, self.concepts),
            **_share(1.0, [f"{a} {b}" for a, b in combinations(self.concepts, 2)]),
            **_share(0.7, [f"{a} >{b}" for a, b in pairwise([START, *self.senses, "$"])]),
            **_share(0.8, letters),
            **_share(0.8, self.sizes),
        }


def _share(length: float, names: list[str]) -> dict[str, float]:
    """A vector of that length, so that a long text counts for no more than a short one."""
    return dict.fromkeys(names, length / len(set(names)) ** 0.5) if names else {}


class Concepts:
    """Finds the phrases of the lexicon in a text."""

    def __init__(self, phrases: Iterable[tuple[str, str]]) -> None:
        self._whole: dict[str, list[str]] = defaultdict(list)
        self._starts: dict[str, list[str]] = defaultdict(list)
        self._openings: set[str] = set()
        for concept, phrase in phrases:
            words = [START] * phrase.startswith(START) + words_of(phrase)
            (self._starts if phrase.endswith("*") else self._whole)[" ".join(words)].append(concept)
            self._openings.update(" ".join(words[:count]) for count in range(1, len(words)))
        self._longest = max(map(len, self._starts))
        self.named_by = lru_cache(maxsize=10_000)(self._named_by)

    def words(self) -> list[str]:
        phrases = (*self._whole, *self._starts)
        return list(dict.fromkeys(word for phrase in phrases for word in phrase.split()))

    def _named_by(self, phrase: str) -> list[str]:
        found = list(self._whole.get(phrase, ()))
        for end in range(phrase.rfind(" ") + 3, min(len(phrase), self._longest) + 1):
            found += self._starts.get(phrase[:end], ())
        return found

    def within(self, words: list[str]) -> set[str]:
        found: set[str] = set()
        for start, phrase in enumerate(words):
            found.update(self.named_by(phrase))
            for word in words[start + 1 :]:
                if phrase not in self._openings:
                    break
                phrase = f"{phrase} {word}"
                found.update(self.named_by(phrase))
        return found


class Vocabulary:
    """The words of the examples and the lexicon."""

    def __init__(self, examples: Sequence[Example], phrases: Iterable[tuple[str, str]]) -> None:
        self._concepts = Concepts(phrases)
        self._known = Counter(self._concepts.words())
        self._on_subject: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        for name, text in examples:
            words = words_of(text)
            self._examples[" ".join(words)] = name
            self._known.update(words)
            if name not in OUTSIDE:
                self._on_subject.update(words)
        self._speller = Speller(self._known)

    def read(self, text: str) -> Wording:
        words = list(map(self._mended, words_of(text)[-MOST_WORDS:]))
        concepts = self._concepts.within([START, *words])
        strange = sum(map(self._is_strange, words)) / (len(words) or 1)
        asks = QUESTION in concepts or "?" in text or "¿" in text
        senses = [(self._concepts.named_by(word) or [word[:STEM]])[0] for word in words]
        return Wording(words, sorted(concepts - {QUESTION}), senses, sizes_in(text), strange, asks)

    def label_of(self, wording: Wording) -> str | None:
        """That of the example with these very words, if there is one."""
        return self._examples.get(" ".join(wording.words))

    def _mended(self, word: str) -> str:
        if len(word) > 4 and word.endswith("in") and f"{word}g" in self._known:
            return f"{word}g"
        is_known = word in self._known or self._concepts.named_by(word)
        return word if is_known else self._speller.mend(word)

    def _is_strange(self, word: str) -> bool:
        """A word met once stands in for those never met, so the model learns what they suggest."""
        return self._on_subject[word] <= 1 and all(
            concept.startswith((OTHER_SUBJECTS, CHATTER))
            for concept in self._concepts.named_by(word)
        )
