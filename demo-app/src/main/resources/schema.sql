create table product (
    id int primary key,
    name varchar(40) not null,
    cents int not null,
    sold bigint not null default 0
);

insert into product (id, name, cents)
select x, 'Product ' || x, 100 + mod(x * 7919, 9900) from system_range(1, 500);
