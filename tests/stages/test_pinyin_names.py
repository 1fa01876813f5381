"""How `zh` reads surnames, places and lone polyphones. The one to read is in brackets."""

import pytest

from tests.conftest import toy_model

SURNAMES = {
    "这封信是[解]宏伟寄来的。": "xiè",
    "[单]秀英养了一缸金鱼。": "shàn",
    "冠军属于[仇]雅婷。": "qiú",
    "[區]俊傑搬家了。": "ōu",
    "[万俟]春华擅长书法。": "mò qí",
    "别让[曾]先生久等。": "zēng",
    "[查]教授的讲座取消了。": "zhā",
    "[華]老師養了一隻貓。": "huà",
    "新来的司机姓[盖]。": "gě",
    "老[任]的腰不太好。": "rén",
}
NO_SURNAMES = {
    "她从三月起[任]总监。": "rèn",
    "这座桥[曾]被洪水冲垮。": "céng",
    "[区]政府搬到了河对岸。": "qū",
    "[都]半夜了，快睡吧。": "dōu",
    "海关正在[查]行李。": "chá",
}
PLACES = {
    "这批货发往[铅山]。": "yán shān",
    "[铅山]县下了冰雹。": "yán shān",
    "外婆是[乐亭]人。": "lào tíng",
    "[黃陂]區新開了一所學校。": "huáng pí",
    "我们在[天台]县住了一晚。": "tiān tāi",
    "她在[天台]上晾衣服。": "tiān tái",
}
LONE = {
    "花盆里[长]了一棵小草。": "zhǎng",
    "那两百块我后天[还]。": "huán",
    "签名写在最后一[行]。": "háng",
    "刚洗的球鞋已经[干]了。": "gān",
    "外公在屋后[种]了几垄韭菜。": "zhòng",
    "出门前把鞋带[系]紧。": "jì",
    "客人们陆陆续续[地]下楼了。": "de",
    "他恭恭敬敬[地]点了头。": "de",
    "这块[地]明年改种花生。": "dì",
}


@pytest.mark.parametrize("name", ["zh", "zh-coarse"])
@pytest.mark.parametrize(("marked", "pinyin"), (SURNAMES | NO_SURNAMES | PLACES | LONE).items())
def test_a_polyphone_is_read_by_its_context(name, marked, pinyin):
    before, word, after = marked.replace("]", "[").split("[")
    tokens = toy_model(name).tokens(before + word + after)
    syllables = [one for token in tokens for one in (token.reading or token.text).split()]
    assert " ".join(syllables[len(before) : len(before) + len(word)]) == pinyin
