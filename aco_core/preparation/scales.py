"""The wordings of answer scales. "<" leads to the next rung, and commas part its spellings."""

from __future__ import annotations

_ENGLISH = (
    "no < probably not < maybe, not sure, unsure, sometimes, partly < probably < yes",
    "definitely not < probably not < maybe, might or might not, possibly, not sure, unsure"
    " < probably, probably yes < definitely, definitely yes",
    "never < almost never, very rarely, hardly ever < rarely, seldom < occasionally"
    " < sometimes < about half the time < often, frequently, regularly"
    " < very often, very frequently, usually, most of the time < almost always"
    " < always, all the time",
    "none, not at all < very little < a little, slightly, little < some, somewhat"
    " < moderately, a moderate amount < quite a bit, quite < a lot, much, very"
    " < very much, a great deal < extremely, completely",
    "none, absent < minimal < mild, slight < moderate < severe < very severe, extreme",
    "terrible, very poor, very bad < poor, bad < below average < fair < average, ok, okay,"
    " neutral, acceptable, satisfactory < above average < good < very good, great"
    " < excellent < outstanding",
    "xxs < xs < s < m < l < xl < xxl",
    "beginner, novice < intermediate < advanced < expert",
)
_AGREEMENT = (
    "stimme überhaupt nicht zu, stimme gar nicht zu, trifft gar nicht zu"
    " < stimme nicht zu, trifft nicht zu < stimme eher nicht zu, trifft eher nicht zu"
    " < neutral, teils/teils, teils-teils, weder noch < stimme eher zu, trifft eher zu"
    " < stimme zu, trifft zu < stimme voll zu, stimme voll und ganz zu, trifft voll zu",
    "totalmente en desacuerdo, muy en desacuerdo < en desacuerdo"
    " < neutral, ni de acuerdo ni en desacuerdo < de acuerdo"
    " < muy de acuerdo, totalmente de acuerdo",
    "pas du tout d'accord < pas d'accord < plutôt pas d'accord"
    " < neutre, ni d'accord ni pas d'accord < plutôt d'accord < d'accord"
    " < tout à fait d'accord",
    "discordo totalmente, discordo fortemente, discordo plenamente < discordo"
    " < discordo parcialmente < neutro, indiferente, não concordo nem discordo,"
    " nem concordo nem discordo < concordo parcialmente < concordo"
    " < concordo totalmente, concordo fortemente, concordo plenamente",
    "per niente d'accordo, per nulla d'accordo, fortemente in disaccordo, totalmente in disaccordo"
    " < in disaccordo, poco d'accordo < neutrale, né d'accordo né in disaccordo"
    " < abbastanza d'accordo < d'accordo"
    " < molto d'accordo, fortemente d'accordo, totalmente d'accordo, del tutto d'accordo",
    "helemaal oneens, helemaal mee oneens, zeer oneens < oneens, mee oneens < neutraal"
    " < eens, mee eens < helemaal eens, helemaal mee eens, zeer eens",
    "zdecydowanie się nie zgadzam, zdecydowanie nie < nie zgadzam się"
    " < raczej się nie zgadzam, raczej nie < nie mam zdania, trudno powiedzieć"
    " < raczej się zgadzam, raczej tak < zgadzam się < zdecydowanie się zgadzam, zdecydowanie tak",
    "полностью не согласен, совершенно не согласен < не согласен < скорее не согласен"
    " < нейтрально, затрудняюсь ответить < скорее согласен < согласен"
    " < полностью согласен, совершенно согласен",
    "kesinlikle katılmıyorum, hiç katılmıyorum < katılmıyorum < kararsızım < katılıyorum"
    " < kesinlikle katılıyorum, tamamen katılıyorum",
    "sangat tidak setuju < tidak setuju < kurang setuju < netral, ragu-ragu < setuju"
    " < sangat setuju",
    "hoàn toàn không đồng ý, rất không đồng ý < không đồng ý < trung lập, bình thường < đồng ý"
    " < hoàn toàn đồng ý, rất đồng ý",
    "非常不同意, 完全不同意, 很不同意 < 不同意 < 不太同意, 比较不同意"
    " < 一般, 中立, 普通 < 比较同意 < 同意 < 非常同意, 完全同意, 很同意",
    "全くそう思わない, まったくそう思わない < そう思わない < あまりそう思わない"
    " < どちらともいえない, どちらでもない < ややそう思う < そう思う"
    " < とてもそう思う, 非常にそう思う",
    "전혀 그렇지 않다, 매우 그렇지 않다 < 그렇지 않다 < 보통이다, 보통 < 그렇다 < 매우 그렇다",
    "لا أوافق بشدة, غير موافق بشدة < لا أوافق, غير موافق < محايد < أوافق, موافق"
    " < أوافق بشدة, موافق بشدة",
    "पूरी तरह असहमत, पूर्णतः असहमत < असहमत < तटस्थ < सहमत < पूरी तरह सहमत, पूर्णतः सहमत",
)
_SATISFACTION = (
    "sehr unzufrieden < unzufrieden < eher unzufrieden < neutral, teils/teils < eher zufrieden"
    " < zufrieden < sehr zufrieden",
    "muy insatisfecho < insatisfecho < poco satisfecho < neutral, ni satisfecho ni insatisfecho"
    " < satisfecho < muy satisfecho",
    "très insatisfait, pas du tout satisfait < insatisfait < peu satisfait < neutre"
    " < plutôt satisfait, assez satisfait < satisfait < très satisfait",
    "muito insatisfeito < insatisfeito < pouco satisfeito < neutro, indiferente < satisfeito"
    " < muito satisfeito",
    "molto insoddisfatto < insoddisfatto < poco soddisfatto < neutrale < abbastanza soddisfatto"
    " < soddisfatto < molto soddisfatto",
    "非常不满意, 很不满意 < 不满意 < 不太满意 < 一般 < 比较满意 < 满意 < 非常满意, 很满意",
    "とても不満, 非常に不満 < 不満 < やや不満 < 普通, どちらともいえない"
    " < やや満足 < 満足 < とても満足, 非常に満足",
    "매우 불만족 < 불만족 < 보통 < 만족 < 매우 만족",
)
_FREQUENCY = (
    "nie < selten < manchmal, gelegentlich < oft, häufig < sehr oft < immer",
    "nunca < casi nunca < rara vez, raramente < a veces, às vezes, algumas vezes"
    " < a menudo, frecuentemente, frequentemente < casi siempre, quase sempre < siempre, sempre",
    "jamais < rarement < parfois, quelquefois < souvent < très souvent < toujours",
    "mai < raramente < a volte, qualche volta < spesso < sempre",
    "nooit < zelden < soms < vaak < altijd",
    "nigdy < rzadko < czasami < często < zawsze",
    "никогда < редко < иногда < часто < всегда",
    "hiçbir zaman, asla < nadiren < bazen < sık sık, sıklıkla < her zaman",
    "tidak pernah < jarang < kadang-kadang < sering < selalu",
    "从不 < 很少 < 偶尔 < 有时 < 经常 < 总是",
    "أبدا, أبداً < نادرا, نادراً < أحيانا, أحياناً < غالبا, غالباً < دائما, دائماً",
    "कभी नहीं < शायद ही कभी < कभी-कभी < अक्सर < हमेशा",
)
LADDERS = [
    [frozenset(word.strip() for word in rung.split(",")) for rung in ladder.split("<")]
    for ladder in (*_ENGLISH, *_AGREEMENT, *_SATISFACTION, *_FREQUENCY)
]
