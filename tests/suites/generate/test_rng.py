from collections import Counter

from hacklab.suites.generate.rng import Rng


def test_words_are_splitmix64s():
    rng = Rng(0)
    assert [rng.word() for _ in range(3)] == [
        0xE220A8397B1DCDAF,
        0x6E789E6AA1B965F4,
        0x06C45D188009454F,
    ]


def test_words_in_bulk_are_the_same_stream():
    one, bulk = Rng.seeded("test", 1), Rng.seeded("test", 1)
    assert [*bulk.words(50).tolist(), bulk.word()] == [one.word() for _ in range(51)]


def test_every_order_is_about_as_likely():
    rng = Rng(1)
    counts = Counter("".join(rng.shuffled("abc")) for _ in range(6000))
    assert len(counts) == 6
    assert all(900 < count < 1100 for count in counts.values())
