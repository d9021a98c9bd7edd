//! Planar Boolean CSPs.
