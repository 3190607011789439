--liquibase formatted sql

--changeset shop:1
insert into pets values (2);
