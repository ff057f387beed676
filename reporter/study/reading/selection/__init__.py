"""From runs to the series that a study asks for."""
