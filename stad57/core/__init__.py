"""What every room uses: checks on arguments, tables, MathML, progress bars and safe writes."""
