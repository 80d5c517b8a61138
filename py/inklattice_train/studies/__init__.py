"""Measurements that ship nothing."""
