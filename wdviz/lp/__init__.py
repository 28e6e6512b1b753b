"""The linear programs: HiGHS model, separation, exact vertices, laminar families."""
