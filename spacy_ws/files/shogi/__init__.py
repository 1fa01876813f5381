"""Commented Shogi game records: KIF, KI2 and JKF."""
