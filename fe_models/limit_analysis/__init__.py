"""Upper and lower bounds on the collapse load of a thin, rigid-plastic plate."""
