"""The cheapest failure-free tests of components that demonstrate a system's reliability.

Call x a threat if the system's P is no more than p when each type has the hazard xᵢ = −ln pᵢ.
Tests N demonstrate p if every threat would fail them: Σ Nᵢ·xᵢ ≥ −ln β (RD 50-476-84, §2). That is
linear in N, so the cheapest N solves an integer programme, whose rows are found as they are needed.
"""
