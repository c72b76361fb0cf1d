"""Folga's public Python API."""

if __name__ == "__main__":
    from tui.cli import main

    raise SystemExit(main())
