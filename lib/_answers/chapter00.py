"""The answer to chapter 00's practice exercise."""

from lib._answers import Answer


def town() -> Answer:
    working, looking, retired = 190, 10, 50
    return Answer(
        value=looking / (working + looking),
        hint="Divide those looking for work by the labour force.",
        mistakes={
            "The retired are not in the labour force.": looking / (working + looking + retired),
            "Those looking for work are in the labour force too.": looking / working,
        },
    )


ANSWERS = {"0.1": town}
