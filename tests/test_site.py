"""Stations and basic pressures. Expected values are rows of Table E.5."""

import pytest
from pytest import approx

from ifc_loads import InputError
from ifc_loads._errors import Findings
from ifc_loads._loads.basis import find_basis
from ifc_loads._loads.gb50009.stations import find_station, full_name
from ifc_loads._settings import load_settings
from ifc_loads_tables import rows
from shapes import Loaded, block


def pressures(snow=None, **site):
    basis = find_basis(load_settings({"site": site, "snow": snow or {}}), Findings())
    return tuple(value and value.value for value in (basis.wind_pressure, basis.snow_pressure))


@pytest.mark.parametrize(
    ("name", "station"),
    [
        *((name, "北京市") for name in ("北京", "北京市", " beijing ", "Ｂｅｉｊｉｎｇ", "Beijing City")),
        ("Xi'an", "西安市"),
        ("xian", "西安市"),
        ("Ürümqi", "乌鲁木齐市"),
        ("wulumuqi", "乌鲁木齐市"),
        ("兰州市", "兰州"),
        ("Baoding", "保定市"),
        ("河北省保定市", "保定市"),
        ("吉林", "吉林市"),
        ("黄山市", "黄山市"),
        ("安徽 黄山", "黄山"),
        ("青海 河南", "河南"),
        ("Hong Kong", "香港"),
    ],
)
def test_names(name, station):
    assert find_station(name)["station"] == station


def test_all_667_stations_are_found_by_their_full_name():
    stations = rows("gb50009/stations")
    assert len(stations) == 667
    assert [s["station"] for s in stations if find_station(full_name(s)) is not s] == []


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("Bejing", "北京市"),
        ("哈尔宾", "哈尔滨市"),
        ("抚顺", "抚顺市章党"),
        ("黄山", "several"),
        ("Yichun", "several"),
        ("河南", "province"),
        ("Atlantis", "not a station"),
    ],
)
def test_a_doubtful_name_is_refused_with_advice(name, said):
    with pytest.raises(InputError, match=said):
        find_station(name)


@pytest.mark.parametrize(
    ("years", "expected"), [(10, (0.30, 0.25)), (50, (0.45, 0.40)), (100, (0.50, 0.45)), (25, (0.3796, 0.3296))]
)
def test_return_periods(years, expected):
    assert pressures(city="北京", return_period=years) == approx(expected, abs=1e-4)


def test_wind_is_at_least_030():
    assert pressures(city="成都", return_period=10)[0] == 0.30
    assert pressures(wind_pressure=0.2, snow_pressure=0) == (0.30, 0)


def test_sensitive_roofs_and_mountains_raise_the_snow():
    assert pressures({"sensitive": True}, city="北京")[1] == approx(0.45)
    assert pressures(city="北京", mountain=True)[1] == approx(0.48)


def test_a_flagged_value_needs_confirming_or_replacing():
    with pytest.raises(InputError, match="confirm_station"):
        pressures(city="铜川")
    assert pressures(city="铜川", snow_pressure=0.2) == (0.35, 0.2)
    loaded = Loaded(block(), site={"city": "铜川", "snow_pressure": None, "confirm_station": True})
    assert (loaded.result.basis.snow_pressure.value, loaded.result.basis.snow_pressure.verified) == (0.5, False)


def test_no_snow_data_is_not_zero_snow():
    loaded = Loaded(block(), site={"city": "广州", "snow_pressure": None})
    assert (loaded["roof"].snow.mu_max, loaded["roof"].snow.pressure_max) == (1.0, None)
    assert loaded.names("no-snow-pressure") == set()


def test_no_wind_data_leaves_coefficients_only():
    station = next(s for s in rows("gb50009/stations") if not s["wind_r50"])
    wind = Loaded(block(), site={"city": full_name(station), "wind_pressure": None})["wall0"].wind
    assert (wind.mu_min, wind.pressure_min, wind.mean_pressure_min) == (-1.4, None, None)
