"""What the explorers of lecture 17 say."""

from stad57 import explore


def test_a_root_just_outside_the_circle_has_a_spectrum_and_one_on_it_has_none():
    explorer = explore.spectral_peak(real=0.06, imaginary=1.0)
    assert "modulus 1.0018" in explorer.screen.verdict and "off the chart" in explorer.screen.verdict
    explorer.set(real=0.28, imaginary=0.96)
    assert "roots outside the unit circle" in explorer.screen.verdict
    explorer.set(real=1.0, imaginary=1.0)
    assert "modulus 1.41" in explorer.screen.verdict and "off the chart" not in explorer.screen.verdict
