import numpy as np
import pytest
from scipy import ndimage

from inklattice.ink import Box
from inklattice.picture.bitmap import Bitmap
from inklattice.picture.polyline import filled_in, simplified
from inklattice.picture.skeleton import thinned

EIGHT = np.ones((3, 3))


def bitmap(array):
    return Bitmap(array.shape[1], array.shape[0], array.astype(np.uint8).tobytes())


def array(picture):
    return np.frombuffer(picture.pixels, np.uint8).reshape(picture.height, picture.width)


def noise(seed):
    random = np.random.default_rng(seed)
    return random.integers(0, 256, random.integers(1, 30, 2))


@pytest.mark.parametrize("seed", range(12))
def test_masks_agree_with_scipy(seed):
    grey = noise(seed)
    mask, expected = bitmap(grey).at_least(170), grey >= 170
    assert (array(mask.bitmap()) == 255 * expected).all()
    assert len(mask.components()) == ndimage.label(expected, EIGHT)[1]
    grown = ndimage.binary_dilation(ndimage.binary_dilation(expected), EIGHT)
    assert (array(mask.grown(2).bitmap()) == 255 * grown).all()


@pytest.mark.parametrize("seed", range(12))
def test_thinning_keeps_every_piece_and_hole(seed):
    blobs = ndimage.gaussian_filter(np.random.default_rng(seed).random((40, 50)), 2) > 0.5
    thin = array(thinned(bitmap(255 * blobs).at_least(1)).bitmap()) > 0
    assert thin.sum() < blobs.sum() / 3
    assert not (thin & ~blobs).any()
    assert ndimage.label(thin, EIGHT)[1] == ndimage.label(blobs, EIGHT)[1]
    assert ndimage.label(~np.pad(thin, 1))[1] == ndimage.label(~np.pad(blobs, 1))[1]


@pytest.mark.parametrize("seed", range(6))
def test_smoothing_and_resampling_average(seed):
    grey = noise(seed)
    kernel = np.outer([1, 2, 1], [1, 2, 1])
    assert (
        array(bitmap(grey).smoothed()) == ndimage.convolve(grey, kernel, mode="nearest") // 16
    ).all()
    height, width = grey.shape
    large = bitmap(np.kron(grey, np.ones((3, 3))))
    framed = large.resampled(Box(-3, -3, 3 * width + 3, 3 * height + 3), width + 2, height + 2)
    assert (array(framed) == np.pad(grey, 1)).all()


def test_simplifying_keeps_corners_and_turning_points():
    corners = [(0.0, 0.0), (20.0, 0.0), (8.0, 0.0), (8.0, 30.0)]
    assert simplified(filled_in(corners, 0.5), 0.2) == corners
    assert simplified([(1.0, 1.0)], 0.2) == [(1.0, 1.0)] * 2
