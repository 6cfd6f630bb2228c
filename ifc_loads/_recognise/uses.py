"""What a floor is used for, from the names of its spaces, in Chinese and English."""

import re
import unicodedata
from collections import Counter

from .._model import Model

# A name that fits several takes the first, so compounds come before the words inside them.
_SPACES = (
    ("roof", r"[不非]上人|non.?accessible roof"),
    ("roof-garden", r"屋顶花园|种植屋面|roof garden|green roof"),
    ("roof-sports", r"屋[顶面].*(运动|球场)|roof(top)? (sport|court|pitch)"),
    ("roof-accessible", r"上人屋面|露台|屋顶平台|accessible roof|\bterrace\b"),
    ("compact-shelving", r"密集[柜架]|compact shelv|mobile shelv"),
    ("plant-room", r"机房|设备间|配电|变电|泵房|锅炉|"
                   r"\bplant\b|machine room|mechanical|electrical|server|boiler|\bahu\b"),
    ("garage", r"车库|停车|车道|garage|parking|car ?park|driveway"),
    ("stair", r"楼梯|梯间|\bstair"),
    ("balcony", r"阳台|balcon|loggia"),
    ("waiting-hall", r"候[车机船]|concourse|departure|waiting hall"),
    ("corridor", r"走[廊道]|过[道厅]|[连外内回]廊|通道|门厅|大[厅堂]|前[室厅]|电梯厅|玄关|corridor|hallway|lobby|foyer|"
                 r"entr(y|ance)|vestibule|passage|circulation|reception|landing"),
    ("bathroom", r"卫生间|[主客次公]卫|厕|洗手间|浴|盥洗|"
                 r"bath|toilet|\bwc\b|washroom|restroom|shower|lavator|en.?suite"),
    ("restaurant-kitchen", r"后厨|(食堂|餐厅|餐饮).*厨房|操作间|(commercial|restaurant|canteen) kitchen"),
    ("kitchen", r"厨房|茶水|kitchen|pantry"),
    ("records-room", r"资料|records room|filing"),
    ("storage", r"[书仓]库|库房|档案|[储贮][藏物]|stor(age|e ?room)|archive|stack|warehouse"),
    ("laundry", r"洗衣|laundry"),
    ("laboratory", r"[实试化]验|\blab(orator(y|ies))?\b"),
    ("reading-room", r"阅览|图书|reading|library"),
    ("auditorium", r"礼堂|剧[场院]|影[院厅]|报告厅|观众厅|多功能|auditorium|theat(re|er)|cinema|assembly|lecture"),
    ("meeting-room", r"会议|洽谈|接待|meeting|conference|board ?room"),
    ("classroom", r"教室|class ?room|teaching"),
    ("outpatient", r"门诊|诊室|outpatient|clinic|consulting"),
    ("ward", r"病房|\bward\b|patient room"),
    ("restaurant", r"餐厅|食堂|餐饮|咖啡|restaurant|canteen|cafe|café|dining"),
    ("exhibition", r"展[厅览示]|陈列|exhibit|gallery|showroom"),
    ("shop", r"商[店铺场业]|店铺|超市|营业厅|\bshop\b|retail|supermarket"),
    ("stand", r"看台|grandstand|bleacher"),
    ("stage", r"舞台|\bstage\b"),
    ("gym", r"健身|\bgym|fitness"),
    ("sports", r"运动|球[场馆]|体育|舞[厅蹈]|sports?\b|dance|ballroom"),
    ("kindergarten", r"幼儿|托儿|kindergarten|nursery"),
    ("dormitory", r"宿舍|寝室|dormitor"),
    ("hotel", r"客房|旅馆|酒店|hotel|guest ?room"),
    ("office", r"办公|值班|经理室|财务|office"),
    ("dwelling", r"卧|客厅|起居|书房|住宅|衣帽|bed ?room|living|lounge|\bstudy\b|dwelling|apartment|closet"),
)  # fmt: skip
_BUILDINGS = (
    ("classroom", r"教学|学校|[中小]学|school|teaching"),
    ("dormitory", r"宿舍|dormitor"),
    ("office", r"办公|写字楼|office"),
    ("dwelling", r"住宅|别墅|公寓|residen|apartment|dwelling|villa\b"),
    ("hotel", r"酒店|旅馆|宾馆|hotel"),
    ("shop", r"商场|商业|购物|\bmall\b|retail"),
)
_RESIDENTIAL = ("dwelling", "dormitory", "hotel", "ward", "kindergarten")
_OFFICE_LIKE = ("office", "meeting-room", "restaurant", "outpatient")
_DEFINING = (*_RESIDENTIAL, "office", "outpatient", "classroom", "shop", "exhibition", "auditorium", "waiting-hall")
CROWDED = ("classroom", "restaurant", "auditorium", "waiting-hall", "exhibition", "stand", "sports", "shop")


def _first(rules: tuple[tuple[str, str], ...], name: str) -> str | None:
    plain = unicodedata.normalize("NFKC", name).replace("_", " ")
    return next((use for use, pattern in rules if re.search(pattern, plain, re.IGNORECASE)), None)


def use_named(name: str) -> str | None:
    return _first(_SPACES, name)


def building_use(model: Model, spaces: list[tuple[str | None, float]]) -> str | None:
    """The use that most of the named area has, else the one in the project's or the building's name."""
    areas = Counter[str]()
    for use, area in spaces:
        if use is not None and use in _DEFINING:
            areas[use] += round(area)
    if areas:
        return areas.most_common(1)[0][0]
    # Chinese templates often name wall types after the building, as in 教学楼外墙.
    types = re.findall(r"..楼", " ".join(sorted({element.type_name for element in model.elements.values()})))
    return _first(_BUILDINGS, " ".join(model.names)) or _first(_BUILDINGS, " ".join(types))


def in_context(use: str, building: str | None, low_rise: bool) -> str:
    """Corridors, stairs, kitchens and balconies go by their building; if that is unknown, by the heavier row."""
    if use == "corridor":
        if building in _RESIDENTIAL:
            return "corridor-residential"
        return "corridor-office" if building in _OFFICE_LIKE else "corridor-crowd"
    if use == "stair" and building == "dwelling" and low_rise:
        return "stair-dwelling"
    if use == "kitchen" and building in ("restaurant", "hotel", "classroom", "shop"):
        return "restaurant-kitchen"
    if use == "restaurant" and building == "dwelling":
        return "dwelling"
    return "balcony-crowd" if use == "balcony" and (building is None or building in CROWDED) else use
