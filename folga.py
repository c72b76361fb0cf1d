"""Folga's public Python API."""
