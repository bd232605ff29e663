BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL);
INSERT INTO "alembic_version" VALUES('e43177bfe90b');
CREATE TABLE assignment (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	duedate DATETIME, 
	course_id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name), 
	FOREIGN KEY(course_id) REFERENCES course (id)
);
INSERT INTO "assignment" VALUES('fdd53991347d496eb4383a528a9b006d','set-hoist',NULL,'');
CREATE TABLE base_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	notebook_id VARCHAR(32) NOT NULL, 
	type VARCHAR(50), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id, type), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "base_cell" VALUES('db69bfd4157b4960af6897b41da90791','power','fb73e63c550a468293418f3cf9a4fce4','GradeCell');
INSERT INTO "base_cell" VALUES('3d8fbcf203fd483db70334d8836ed257','brake','fb73e63c550a468293418f3cf9a4fce4','GradeCell');
INSERT INTO "base_cell" VALUES('aa40c18737ef49f6825f222a391cd604','power-answer','fb73e63c550a468293418f3cf9a4fce4','SolutionCell');
INSERT INTO "base_cell" VALUES('0d4965829a534bb5ab333254bcb7723d','brake','fb73e63c550a468293418f3cf9a4fce4','SolutionCell');
CREATE TABLE comment (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_comment TEXT, 
	manual_comment TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "comment" VALUES('84ae2692ee9844428fb136f39a0359c3','d33b7f96a6ab4656bb0f07221060aaa4','aa40c18737ef49f6825f222a391cd604',NULL,NULL);
INSERT INTO "comment" VALUES('22a8d14f273046898c6a85351f6aa186','d33b7f96a6ab4656bb0f07221060aaa4','0d4965829a534bb5ab333254bcb7723d',NULL,NULL);
CREATE TABLE course (
	id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (id)
);
INSERT INTO "course" VALUES('default_course');
CREATE TABLE grade (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_score FLOAT, 
	manual_score FLOAT, 
	extra_credit FLOAT, 
	needs_manual_grade BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "grade" VALUES('e9d31f03253f4bddbc51a7b5e68486ef','d33b7f96a6ab4656bb0f07221060aaa4','db69bfd4157b4960af6897b41da90791',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('a3efcf654eae4b85a8bea5e84d21ad5c','d33b7f96a6ab4656bb0f07221060aaa4','3d8fbcf203fd483db70334d8836ed257',NULL,2.5,NULL,1);
CREATE TABLE grade_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "grade_cells" VALUES('db69bfd4157b4960af6897b41da90791',2.0,'code');
INSERT INTO "grade_cells" VALUES('3d8fbcf203fd483db70334d8836ed257',3.0,'markdown');
CREATE TABLE notebook (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	assignment_id VARCHAR(32), 
	kernelspec VARCHAR(1024), 
	PRIMARY KEY (id), 
	UNIQUE (name, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id)
);
INSERT INTO "notebook" VALUES('fb73e63c550a468293418f3cf9a4fce4','set-hoist','fdd53991347d496eb4383a528a9b006d','{"display_name": "Python 3", "language": "python", "name": "python3"}');
CREATE TABLE solution_cells (
	id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "solution_cells" VALUES('aa40c18737ef49f6825f222a391cd604');
INSERT INTO "solution_cells" VALUES('0d4965829a534bb5ab333254bcb7723d');
CREATE TABLE source_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	locked BOOLEAN NOT NULL, 
	source TEXT, 
	checksum VARCHAR(128), 
	notebook_id VARCHAR(32), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "source_cell" VALUES('6d10200c1639474cab5ff25facaa1829','given-1','code',1,'import sympy as sp

from mechlib.teaching.coursework import self_check','9af8f3cab7ec0ea733f07241b90043e3','fb73e63c550a468293418f3cf9a4fce4');
INSERT INTO "source_cell" VALUES('772061330b7f432db6f1f76aaa2d0bbf','power-answer','code',0,'W, R, omega = sp.symbols("W R omega")
power = ...
# YOUR CODE HERE','113e688aa6ce4f686d9cb019d4e0c11c','fb73e63c550a468293418f3cf9a4fce4');
INSERT INTO "source_cell" VALUES('df568c97567448c8af825d5e0d238af1','power','code',1,'self_check(power, "38eb8b620a", dict(W=500, R=0.2, omega=3))
### BEGIN HIDDEN TESTS
from mechlib.teaching.coursework import mark

mark(2, power, lambda W, R, omega: W * R * omega,
     dict(W=(100, 900), R=(0.1, 0.5), omega=(1, 9)))
### END HIDDEN TESTS','83d2d434860eff68c6ac85252e0ef9ef','fb73e63c550a468293418f3cf9a4fce4');
INSERT INTO "source_cell" VALUES('cbb587dadf164bdb92981a638df65602','brake','markdown',0,'YOUR ANSWER HERE','30d780dc4a25aba2c42c017b9d38d802','fb73e63c550a468293418f3cf9a4fce4');
CREATE TABLE student (
	id VARCHAR(128) NOT NULL, 
	first_name VARCHAR(128), 
	last_name VARCHAR(128), 
	email VARCHAR(128), 
	lms_user_id VARCHAR(128), 
	PRIMARY KEY (id)
);
INSERT INTO "student" VALUES('zoe-roux-858aba','Zoé','Roux',NULL,NULL);
CREATE TABLE submitted_assignment (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	student_id VARCHAR(128), 
	timestamp DATETIME, 
	extension DATETIME, 
	PRIMARY KEY (id), 
	UNIQUE (assignment_id, student_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id), 
	FOREIGN KEY(student_id) REFERENCES student (id)
);
INSERT INTO "submitted_assignment" VALUES('15ecda9601ce4bd294562c3807b1e2ec','fdd53991347d496eb4383a528a9b006d','zoe-roux-858aba',NULL,NULL);
CREATE TABLE submitted_notebook (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	notebook_id VARCHAR(32), 
	flagged BOOLEAN, 
	late_submission_penalty FLOAT, 
	PRIMARY KEY (id), 
	UNIQUE (notebook_id, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES submitted_assignment (id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "submitted_notebook" VALUES('d33b7f96a6ab4656bb0f07221060aaa4','15ecda9601ce4bd294562c3807b1e2ec','fb73e63c550a468293418f3cf9a4fce4',0,NULL);
CREATE TABLE task_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
COMMIT;
