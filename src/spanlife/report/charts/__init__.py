"""Plain charts as SVG and PNG.

A study draws hundreds of small charts of a few fixed kinds. Matplotlib takes five times as long over each,
so the report lays them out itself and lets Pillow paint them.
"""
