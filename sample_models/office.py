"""A Chinese office: three storeys and a one-storey wing, with parapets, a canopy, a balcony and named rooms.

Rebuild office.ifc with `python -m sample_models.office`.
"""

from pathlib import Path

from .builder import Builder, Export, rectangle

STOREY, SLAB = 3.6, 0.15
TALL, LONG, DEEP = 24.0, 36.0, 14.0  # x of the step, x of the wing's end, and y of the north face
OUTER_WALL = (("水泥砂浆", 0.02), ("加气混凝土砌块", 0.2), ("混合砂浆", 0.02))
ROOF = (("防水卷材", 0.01), ("水泥砂浆", 0.04), ("挤塑聚苯板", 0.08), ("C30 混凝土", 0.12))
WALL = 0.24


def build(export: Export | None = None) -> Builder:
    storeys = [("室外地坪", -0.3), ("1F", 0), ("2F", STOREY), ("3F", 2 * STOREY), ("屋面", 3 * STOREY)]
    model = Builder("办公楼", export or Export(unit="mm"), storeys)
    model.box("IfcSlab", "首层地面", (0, 0, -0.3), (LONG, DEEP, 0))
    for level in range(3):
        _storey(model, level)
    model.box("IfcSlab", "主楼屋面", (0, 0, 3 * STOREY - 0.25), (TALL, DEEP, 3 * STOREY), ROOF)
    model.walls("主楼女儿墙", rectangle(0, 0, TALL, DEEP), 3 * STOREY, 3 * STOREY + 0.9)
    _wing(model)
    model.box("IfcSlab", "入口雨篷", (9.5, -2, 3.0), (14.5, 0, 3.12))
    model.box("IfcSlab", "阳台", (9.5, DEEP, 2 * STOREY - SLAB), (14.5, DEEP + 1.5, 2 * STOREY))
    model.box(
        "IfcRailing", "阳台栏杆", (9.5, DEEP + 1.48, 2 * STOREY), (14.5, DEEP + 1.5, 2 * STOREY + 1.1), "钢化玻璃"
    )
    model.box("IfcSlab", "入口铺地", (8, -6, -0.4), (16, 0, -0.3), "花岗岩")
    return model


def _storey(model: Builder, level: int) -> None:
    floor, name = level * STOREY, f"{level + 1}F"
    ceiling = floor + STOREY - (0.25 if level == 2 else SLAB)
    if level:
        model.box("IfcSlab", f"{name} 楼板", (0, 0, floor - SLAB), (TALL, DEEP, floor))
    south, _, north, _ = model.walls(f"{name} 外墙", rectangle(0, 0, TALL, DEEP), floor, ceiling, WALL, OUTER_WALL)
    for side, wall, y, door_level in (("南", south, 0, 0), ("北", north, DEEP - WALL, 2)):
        for bay, x in enumerate((2.4, 7.2, 12.0, 16.8, 21.6)):
            door = bay == 2 and level == door_level
            low, high = (x - 1.2, y - 0.05, floor + (0 if door else 0.9)), (x + 1.2, y + WALL + 0.05, floor + 2.7)
            model.opening(
                wall, low, high, "IfcDoor" if door else "IfcWindow", f"{name} {side}{'门' if door else '窗'}{bay + 1}"
            )
    for number, y in enumerate((5.8, 8.0), 1):
        model.box("IfcWall", f"{name} 内墙{number}", (WALL, y, floor), (TALL - WALL, y + 0.2, ceiling))
    model.space("走廊", (WALL, 6, floor), (TALL - WALL, 8, ceiling))
    model.space("门厅" if level == 0 else "办公室", (WALL, WALL, floor), (14.4, 5.8, ceiling))
    model.space("会议室", (14.4, WALL, floor), (TALL - WALL, 5.8, ceiling))
    model.space("卫生间", (WALL, 8.2, floor), (4.8, DEEP - WALL, ceiling))
    model.space("办公室", (4.8, 8.2, floor), (19.2, DEEP - WALL, ceiling))
    model.space("档案库" if level == 1 else "办公室", (19.2, 8.2, floor), (TALL - WALL, DEEP - WALL, ceiling))


def _wing(model: Builder) -> None:
    top = STOREY + 0.6
    for side, low, high in (
        ("南", (TALL, 0), (LONG, WALL)),
        ("北", (TALL, DEEP - WALL), (LONG, DEEP)),
        ("东", (LONG - WALL, WALL), (LONG, DEEP - WALL)),
    ):
        model.box("IfcWall", f"裙房{side}墙", (*low, 0), (*high, top - 0.25), OUTER_WALL)
        model.box("IfcWall", f"裙房{side}女儿墙", (*low, top), (*high, top + 0.6))
    model.box("IfcSlab", "裙房屋面", (TALL, 0, top - 0.25), (LONG, DEEP, top), ROOF)
    model.space("职工餐厅", (TALL, WALL, 0), (LONG - WALL, DEEP - WALL, top - 0.25))


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
