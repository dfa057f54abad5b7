"""A script can do all that `quakesource attenuation` does."""

import numpy as np
import pytest
from made_flatfiles import made_flatfile

from commands import modules_loaded_by
from library import EXAMPLES, check_as_the_command, check_first_release
from quakesource import InputError, QuakesourceWarning, io
from quakesource.attenuation import fit_attenuation
from quakesource.scaling import fit_scaling
from quakesource.spectra import measure_spectra

ECTN = EXAMPLES / "attenuation"


def test_the_script_and_the_command_write_the_same_files(tmp_path):
    tables = {"events": ECTN / "events.csv", "stations": ECTN / "stations.csv"}
    with pytest.warns(QuakesourceWarning, match="residuals step"):
        result = fit_attenuation(ECTN / "spectra.csv", units="mm/s", component="vertical", **tables)
    check_as_the_command(result, "attenuation", tmp_path)
    assert io.read_result(tmp_path / "command") == result
    with pytest.warns(QuakesourceWarning, match="passed over|Many corners"):
        by_path, by_object = fit_scaling(tmp_path / "command"), fit_scaling(result)
    assert by_object.exponent.value == pytest.approx(by_path.exponent.value)


def test_a_result_of_the_first_release_reads_back(tmp_path):
    assert check_first_release("attenuation", tmp_path).q0 == pytest.approx(332, abs=0.5)


@pytest.mark.filterwarnings("ignore:with only 5 events")
def test_measured_spectra_give_what_their_folder_gives(tmp_path):
    names = ("waveforms.mseed", "stations.xml", "events.xml")
    spectra = measure_spectra(*(EXAMPLES / "spectra" / name for name in names))
    spectra.write(tmp_path / "spectra", report=False)
    soil, *rock = sorted(set(spectra.flatfile.station.tolist()))
    sites = tmp_path / "sites.csv"
    sites.write_text("\n".join(["station,site", f"{soil},soil", *(f"{s},rock" for s in rock)]))
    for options in ({}, {"stations": sites}):
        direct, saved = (
            fit_attenuation(each, spreading=1, **options)
            for each in (spectra, tmp_path / "spectra")
        )
        assert direct.q0 == pytest.approx(saved.q0, rel=1e-3)
        assert [s.station for s in direct.sites if not s.reference] == [soil] * len(options)
    with pytest.raises(InputError, match="vertical"):
        fit_attenuation(spectra, component="vertical")
    with pytest.raises(InputError, match="cm/s"):
        fit_attenuation(spectra, units="cm/s")


def test_lists_may_be_arrays_sets_or_single_values():
    flatfile, _ = made_flatfile()
    listed = fit_attenuation(flatfile, hinges_km=[70], spreading=[None, 0.5], soil=["S00001"])
    free = np.array([None, 0.5])
    assert fit_attenuation(flatfile, hinges_km=70, spreading=free, soil={"S00001"}) == listed
    assert fit_attenuation(flatfile, hinges_km=[], bootstrap=0).hinge_ranges_km is not None


def test_a_form_test_reads_back(tmp_path):
    result = fit_attenuation(made_flatfile(scatter=0.2)[0], monte_carlo=2, frequency_dependent=True)
    result.write(tmp_path, report=False)
    assert result.form_test and io.read_result(tmp_path) == result


def test_help_loads_no_numpy():
    assert "numpy" not in modules_loaded_by("attenuation", "--help")
