"""The explorers, grouped by topic. Each lays out a `Board`, says how to draw one frame, and names its controls."""
