"""Combining and scoring whole dependency analyses, after Brunet-Manquat's DepAn."""
