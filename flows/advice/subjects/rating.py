"""What this pump's rating means, and what to do about it."""

from flows.advice import sources
from flows.advice.definition import first, topic, when
from flows.advice.situation import Is
from flows.text import _

TOPICS = (
    topic(
        "is_it_bad",
        _("Is my rating bad?"),
        first(
            when(
                Is.SUSPECT,
                _(
                    "{rating}% is outside what tested pumps rate, so a number is likely off. "
                    "Recheck the lift, the water and the fuel before you judge the pump."
                ),
            ),
            when(
                Is.UNDECIDED,
                _(
                    "It is too soon to say: with your guesses it could be {low} to {high}%. Under "
                    "80 is worth a pump test, and 95 is good. Measure what you guessed, and text "
                    "it."
                ),
            ),
            when(
                Is.SOUND | Is.LIMITED,
                _(
                    "{rating}% is good for this kind of plant: a sound one rates about "
                    "{attainable}%. A repair would save little or nothing."
                ),
            ),
            when(
                Is.SOUND,
                _(
                    "{rating}% is good. A well-matched plant rates 100 and tested pumps average "
                    "77. A repair would save little or nothing."
                ),
            ),
            when(
                Is.FAIR,
                _(
                    "{rating}% is fair. Tested pumps average 77, and a sound plant rates about "
                    "{attainable}. It is worth an adjustment, but seldom a rebuild."
                ),
            ),
            when(
                Is.LOW,
                _(
                    "{rating}% is low, but common: tested pumps average 77, and a sound plant "
                    "rates about {attainable}. It is worth a pump test, since minor repairs often "
                    "pay at this level."
                ),
            ),
            when(
                Is.POOR,
                _(
                    "{rating}% is poor. Tested pumps average 77, and a sound plant rates about "
                    "{attainable}. Get a pump test: at this level a major repair may pay."
                ),
            ),
            _(
                "A rating of 95% or more is good, 80 to 95 is fair, 60 to 80 is low, and under 60 "
                "is poor. Tested pumps average 77. CHECK rates yours from a season's fuel."
            ),
        ),
        when(Is.WASTING, _("The waste is about {excess} a year.")),
        sources=(sources.NC_STATE, sources.L885, sources.UNL),
        follow_ups=("what_to_do", "causes", "peers"),
        flow="check",
    ),
    topic(
        "in_short",
        _("My result in plain words"),
        first(
            when(
                Is.WASTING,
                _(
                    "It rates {rating}%: for each $100 of fuel that you buy, a plant at the "
                    "standard would pump the same water for ${rating}. The rest is wasted, and a "
                    "pump test can find out why."
                ),
            ),
            when(
                Is.SOUND,
                _(
                    "Your plant uses about as little fuel as a sound one of its kind would for the "
                    "same water, so there is little to gain by fixing it."
                ),
            ),
            _(
                "The rating is like a mileage check for a pump. At 75%, a good plant would pump "
                "the same water on $75 of fuel for each $100 that you spend. The rest is wasted."
            ),
        ),
        when(
            Is.WASTING,
            _(
                "That is {excess} a year. Over {years} yrs it would pay for a full fix of up to "
                "{budget}."
            ),
        ),
        sources=(sources.L885,),
        follow_ups=("is_it_bad", "what_to_do", "method"),
        flow="check",
    ),
    topic(
        "what_to_do",
        _("What to do next"),
        first(
            when(
                Is.SUSPECT,
                _(
                    "First recheck your numbers, since {rating}% is outside what tested pumps "
                    "rate. Look at the pumping level, the water pumped, and whether the fuel was "
                    "for this pump alone. If they hold, get a pump test."
                ),
            ),
            when(
                Is.UNDECIDED,
                _(
                    "First measure what you guessed, since the rating could be {low} to {high}%. "
                    "Spend nothing on repairs until then. A pump test by a well driller would "
                    "settle it too."
                ),
            ),
            when(
                Is.SOUND,
                _(
                    "At {rating}%, leave the pump alone and check it again next season. Any saving "
                    "now is in lower pressure or fewer inches: text PLAN to see what they are "
                    "worth."
                ),
            ),
            when(
                Is.FAIR,
                _(
                    "At {rating}%, adjust rather than rebuild. Have a pump dealer check the "
                    "impeller setting and that the pump fits your pressure and flow. Then check "
                    "again next season."
                ),
            ),
            when(
                Is.LOW,
                _(
                    "At {rating}%, get a pump test from a well driller or pump dealer to find the "
                    "cause, then a quote. Adjustments and minor repairs often pay back in 1 to 3 "
                    "years at this level (NC State)."
                ),
            ),
            when(
                Is.POOR,
                _(
                    "At {rating}%, get a pump test from a well driller or pump dealer to find the "
                    "cause. Then get quotes to repair and to replace: this low, replacing can pay, "
                    "often over 5 years or more (NC State)."
                ),
            ),
            _(
                "First rate the pump: text CHECK. In the 80s, adjust it. From 60 to 80%, get a "
                "pump test, since minor repairs usually pay. Under 60%, get a test and price a "
                "replacement too (NC State)."
            ),
        ),
        when(Is.WASTING, _("A full fix under {budget} pays if you then run fewer hours.")),
        sources=(sources.NC_STATE, sources.UNL),
        follow_ups=("who_tests", "causes", "plan"),
        flow="check",
    ),
    topic(
        "plan",
        _("Where to start"),
        _(
            "Start with a season check: text CHECK. PLAN then ranks what you could do for that "
            "pump by dollars a year, each with the most it may cost and still pay."
        ),
        sources=(sources.UNL,),
        follow_ups=("what_to_do", "ways_to_save"),
        flow="check",
    ),
    topic(
        "causes",
        _("Why pumps rate low"),
        when(Is.SOUND, _("Yours shows little waste.")),
        first(
            when(
                Is.ELECTRIC,
                _(
                    "A low rating is usually the pump: worn, out of adjustment, or no longer "
                    "matched to today's water level and pressure. A motor of the wrong size adds "
                    "to it (K-State). A bill cannot tell which, but a pump test can."
                ),
            ),
            _(
                "A low rating is usually the pump: worn, out of adjustment, or no longer matched "
                "to today's water level and pressure. Or the engine needs service or is the wrong "
                "size, or the gear head is mismatched (K-State). A pump test tells which."
            ),
        ),
        sources=(sources.L885,),
        follow_ups=("which_part", "pump_test", "adjust"),
    ),
    topic(
        "which_part",
        _("Pump, engine or well?"),
        first(
            when(
                Is.ELECTRIC,
                _(
                    "The rating covers the pump and motor together, and in Kansas tests the fault "
                    "was usually the pump. A pump test tells them apart. A failing well shows as a "
                    "deeper pumping level: that adds cost, but lowers the rating only if the lift "
                    "you gave is out of date."
                ),
            ),
            _(
                "The rating covers pump, engine and gear head, and in Kansas tests the fault was "
                "usually the pump. A test of shaft power and fuel tells them apart. A failing well "
                "shows as a deeper pumping level: that adds cost, but lowers the rating only if "
                "the lift you gave is out of date."
            ),
        ),
        sources=(sources.L885, sources.UNL),
        follow_ups=("pump_test", "causes", "well_screen"),
    ),
    topic(
        "peers",
        _("How others compare"),
        _("Yours rates {rating}%."),
        first(
            when(
                Is.DIESEL,
                _(
                    "In Kansas tests, 17 diesel plants averaged 70%: the best quarter 98 and the "
                    "worst 34. All fuels averaged 77 in both Kansas and Nebraska."
                ),
            ),
            when(
                Is.ELECTRIC,
                _(
                    "In Kansas tests, 18 electric plants averaged 77%: the best quarter 107 and "
                    "the worst 45. Nebraska's plants, of all fuels, also averaged 77."
                ),
            ),
            when(
                Is.NATURAL_GAS,
                _(
                    "In Kansas tests, 32 natural gas plants averaged 86%: the best quarter 112 and "
                    "the worst 53. All fuels averaged 77 in both Kansas and Nebraska."
                ),
            ),
            _(
                "Tested plants averaged 77% in both Kansas and Nebraska. In Kansas, natural gas "
                "averaged 86, electric 77 and diesel 70; other fuels had too few tests."
            ),
        ),
        _("Those tests are decades old."),
        sources=(sources.L885, sources.UNL),
        follow_ups=("is_it_bad", "what_to_do"),
        flow="check",
    ),
)
