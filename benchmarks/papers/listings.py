"""Made-up product listings, for grounding on a context that has nothing to do with Shogi."""

import random
from typing import Any

SHELVED = ["霧鐘鍋", "蔦縄籠", "梟羽箒", "苔鉢皿"]
PRICED = ["藁紐栞", "鯨骨櫛"]


def listing(rng: random.Random) -> tuple[dict[str, Any], list[str]]:
    """A record and its words. A product goes with a shelf or a price, and a slogan with neither."""

    def slogan() -> list[str]:
        return [rng.choice(["新品", "格安"]), rng.choice(["特価", "限定"])]

    shelf, price = rng.randrange(len(SHELVED)), rng.choice([100, 200, 30_000, 50_000])
    product = SHELVED[shelf] if rng.random() < 0.7 else PRICED[price > 1000]
    words = [*slogan(), "の", product, rng.choice("をもが"), *slogan()]
    return {"text": "".join(words), "shelf": f"s{shelf}", "offer": {"price": price}}, words
