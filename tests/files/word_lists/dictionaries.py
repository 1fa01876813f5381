"""Other tools' word lists: each with its file's name, its content, and its entries' fields."""

SUDACHI = """\
sky cafe,1,1,500,Sky Cafe,名詞,固有名詞,一般,*,*,*,スカイカフェ,Sky Cafe,*,A,*,*,*
ぐぐる,1,1,500,ぐぐる,動詞,一般,*,*,五段-ラ行,終止形-一般,ググル,ググる,*,A,*,*,*
ぐぐっ,1,1,500,ぐぐっ,動詞,一般,*,*,五段-ラ行,連用形-促音便,ググッ,ググる,1,A,*,*,*
ぐ,-1,-1,0,ぐ,名詞,普通名詞,一般,*,*,*,グ,ぐ,*,A,*,*,*
a\\u002cb,1,1,500,A\\u002cB,名詞,固有名詞,一般,*,*,*,エー,*,*,A,*,*,*
"""
RIME = """\
# Rime dictionary
---
name: words
columns:
  - text  # the word
  - weight
  - code
...
# a comment
云杉\t20\tyun shan
杉\t90%\tshan
# no comment
#话题
"""
DICTIONARIES = {
    "a jieba dictionary": (
        "a.txt",
        "山\n川\n海\n云杉 20 nz\n松林 7\n東京 2020\n林中 0\n杉木\t3\n",
        ["山", "川", "海", "云杉 20 nz", "松林 7", "東京 2020", "杉木 3"],
    ),
    "a HanLP dictionary": (
        "a.txt",
        "云杉 nz 20\n松林\n调研 v 9 vn 4\n",
        ["云杉 20 nz", "松林", "调研 9 v", "调研 4 vn"],
    ),
    "a Kuromoji dictionary": (
        "a.txt",
        '#note\n若葉台公園,若葉台 公園,ワカバダイ コウエン,名詞\n"青,空","青,空",アオ,名詞\n',
        ["若葉台 名詞 ワカバダイ", "公園 名詞 コウエン", "青,空 名詞 アオ"],
    ),
    "a Sudachi dictionary": (
        "a.csv",
        SUDACHI,
        [
            "Sky Cafe 名詞-固有名詞-一般 スカイカフェ Sky Cafe",
            "ぐぐる 動詞-一般 ググル ググる",
            "ぐぐっ 動詞-一般 ぐぐる ググッ ググる",
            "A,B 名詞-固有名詞-一般 エー",
        ],
    ),
    "a Sudachi dictionary, with a header": (
        "a.csv",
        "IndexForm,LeftId,RightId,Cost,Headword,POS1,ReadingForm\nsky,1,1,5,Sky,名詞,スカイ\n",
        ["Sky 名詞 スカイ"],
    ),
    "a MeCab dictionary": (
        "a.csv",
        "名詞,1,1,5,名詞,一般,*,*,*,*,名詞,メイシ,メイシ\n",
        ["名詞 名詞-一般 名詞 メイシ"],
    ),
    "a MeCab dictionary, with blank ids": (
        "a.csv",
        "若葉台,,,,名詞,固有名詞,*,*,*,*,若葉台,ワカバダイ,ワカバダイ\n",
        ["若葉台 名詞-固有名詞 若葉台 ワカバダイ"],
    ),
    "a MeCab dictionary, with Lindera's short rows": (
        "a.csv",
        "北口,カスタム名詞,キタグチ\n南口,名詞,ミナミグチ\n杉,1,1,-5,名詞,一般,*,*,*,*,杉,スギ,スギ\n",
        ["北口 カスタム名詞 キタグチ", "南口 名詞 ミナミグチ", "杉 名詞-一般 杉 スギ"],
    ),
    "a MeCab dictionary, with more or fewer columns": (
        "a.csv",
        "杉,1,1,5,名詞,*,*,*,*,*,杉,スギ,スギ,自作\n松,1,1,5,名詞,*,*,*,*,*,松,マツ,,\n",
        ["杉 名詞 杉 スギ", "松 名詞 松 マツ"],
    ),
    "an LTP lexicon": (
        "a.txt",
        "云杉 nz n\n松林\n调研 v\n【 wp\nStar Pay nz n\n",
        ["云杉 nz", "云杉 n", "松林", "调研 v", "【 wp", "Star Pay nz", "Star Pay n"],
    ),
    "a KyTea dictionary": (
        "a.txt",
        "若葉台/名詞/わかばだい\n北口/名詞\n入力/出力\nA\\/B/名詞/えーびー&えいびい\n",
        ["若葉台 名詞 わかばだい", "北口 名詞", "入力/出力", "A/B 名詞 えーびー"],
    ),
    "a KyTea dictionary, of Chinese": ("a.txt", "云杉/NN\n松林/NR\n", ["云杉 NN", "松林 NR"]),
    "CSV, under a title": (
        "a.txt",
        "社内用語集\n\n用語,読み,意味\n若葉台,ワカバダイ,地名\n",
        ["若葉台 ワカバダイ"],
    ),
    "CSV, under a note": (
        "a.csv",
        "用語集,,\n更新日,2026-01-05,総務\nNo,商品名,ふりがな\n1,若葉茶,わかばちゃ\n",
        ["若葉茶 わかばちゃ"],
    ),
    "CSV, whose header names only the readings": (
        "a.csv",
        "商品名,型番,意味,読み\n若葉茶,X-12,お茶,わかばちゃ\n",
        ["若葉茶 わかばちゃ"],
    ),
    "CSV, under a title that is a heading": ("a.csv", "用語\n用語,読み\n杉,すぎ\n", ["杉 すぎ"]),
    "TSV, with remarks in its header": (
        "a.txt",
        "用語集\n用語名\t読み（かな）\n杉\tすぎ\n松\tまつ\n",
        ["杉 すぎ", "松 まつ"],
    ),
    "a MeCab dictionary, with stars and a tag of one's own": (
        "a.csv",
        "杉,*,*,*,名詞,一般,*,*,*,*,杉,スギ,スギ\n若葉茶,商品,ワカバチャ\n",
        ["杉 名詞-一般 杉 スギ", "若葉茶 商品 ワカバチャ"],
    ),
    "TSV, under a title": (
        "a.txt",
        "术语表\n词语\t拼音\n云杉\tyún shān\n松林\tsōng lín\n",
        ["云杉 yún shān", "松林 sōng lín"],
    ),
    "a Janome dictionary": (
        "a.txt",
        "若葉台,固有名詞,ワカバダイ\n",
        ["若葉台 固有名詞 ワカバダイ"],
    ),
    "a Rime dictionary": ("a.dict.yaml", RIME, ["云杉 20 yun shan", "杉 shan", "#话题"]),
    "an input method's list, Microsoft's": (
        "a.txt",
        "!Microsoft IME Dictionary Tool\n\nわかば\t若葉台\t地名\nが\t画\t抑制単語\t説明\n",
        ["若葉台 地名 わかば"],
    ),
    "an input method's list, bare": (
        "a.txt",
        "わかば\t若葉\nすぎ\t杉\n",
        ["若葉 わかば", "杉 すぎ"],
    ),
    "an input method's list, macOS": ("a.csv", '"すぎ","杉","普通名詞"\n', ["杉 普通名詞 すぎ"]),
    "an input method's list, Sogou's": ("a.txt", "'yun'shan 云杉\n", ["云杉 yun shan"]),
    "an input method's list, SKK's": ("a.txt", "すぎ /杉/椙;rare/\n", ["杉 すぎ", "椙 すぎ"]),
    "TSV, of words in kana": (
        "a.txt",
        "すごい\t形容詞\nとても\t副詞\n",
        ["すごい 形容詞", "とても 副詞"],
    ),
    "CSV": ("a.txt", "云杉,12\n松林,5\n", ["云杉 12", "松林 5"]),
    "JSON": ("a.txt", '[\n "云杉",\n ["松林", 5, "n"]\n]', ["云杉", "松林 5 n"]),
    "JSON, of counts": ("a.json", '{"云杉": 12, "词": 5}', ["云杉 12", "词 5"]),
    "JSON, under a key": ("a.json", '{"v": 1, "words": ["云杉"]}', ["云杉"]),
    "JSON Lines": (
        "a.txt",
        '{"word": "走っ", "freq": 2, "pos": "動詞", "lemma": "走る"}\n{"pattern": "云杉"}\n',
        ["走っ 2 動詞 走る", "云杉"],
    ),
}
