from collections import Counter

from hacklab.suites.dice import Dice


def test_words_are_splitmix64s():
    dice = Dice(0)
    assert [dice.word() for _ in range(3)] == [
        0xE220A8397B1DCDAF,
        0x6E789E6AA1B965F4,
        0x06C45D188009454F,
    ]


def test_words_in_bulk_are_the_same_stream():
    one, bulk = Dice.seeded("test", 1), Dice.seeded("test", 1)
    assert [*bulk.words(50).tolist(), bulk.word()] == [one.word() for _ in range(51)]


def test_every_order_is_about_as_likely():
    dice = Dice(1)
    counts = Counter("".join(dice.shuffled("abc")) for _ in range(6000))
    assert len(counts) == 6
    assert all(900 < count < 1100 for count in counts.values())
