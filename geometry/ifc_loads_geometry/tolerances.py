"""Lengths (m) and angles (degrees) that more than one step of recognition relies on."""

# Models are drawn in round sizes, and limits are round too. Moved by this, a limit is never decided by rounding.
NOISE = 1e-4
SLIVER = 0.005  # narrower than this is rounding
GRID = 1e-5  # plan coordinates are snapped to this before they are overlaid
JOINT = 0.06  # pieces of one surface may lie this far apart
LEVEL_JUMP = 0.12  # a surface continues across a jump in level up to this
HEADROOM = 1.5  # what rises less above the ground is paving, plinth or kerb
FLAT = 5.0  # the steepest roof that counts as flat
STEEPEST_ROOF = 75.0  # steeper faces are walls
WALL_DEPTH = 0.8  # the thickest wall, parapet or build-up of cladding
