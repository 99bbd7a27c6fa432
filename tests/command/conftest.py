import numpy as np
import pytest
import soundfile


@pytest.fixture(autouse=True)
def tone(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, which holds tone.wav: 0.3 s at 22050 Hz."""
    monkeypatch.chdir(tmp_path)
    samples = np.sin(2 * np.pi * 200 * np.arange(6615) / 22050) * np.hanning(6615)
    samples = (samples / abs(samples).max()).astype(np.float32).astype(float)
    soundfile.write("tone.wav", samples / 2, 22050, "FLOAT")
    return samples
