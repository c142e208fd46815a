"""IPUMS NHGIS: extracts, their codebooks, and crosswalks."""
