"""The notebooks that the site offers to students: the lessons, without their solutions."""
