create table pets(id int);
insert into pets values (1);
